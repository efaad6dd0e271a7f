#pragma once

#include "fit/regions.h"

// Each region that has a fault asks less from now on. First a face keeps its surface but its edges follow the mesh,
// smoothly and then straight. Then it sheds the slivers on its border, then it becomes its facets, and a facet its
// triangles. False if there was nothing left to step down.
bool step_down(Run *run, const Mesh *mesh, const Facets *facets, double tolerance, const char *const *faults,
               Regions *regions);
