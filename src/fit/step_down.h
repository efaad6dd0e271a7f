#pragma once

#include "fit/regions.h"

// Each region that has a fault asks less from now on. First a face keeps its surface but takes the mesh's straight
// edges; then it becomes its facets; then a facet becomes its triangles. False if there was nothing left to step down.
bool step_down(Run *run, const Mesh *mesh, const Facets *facets, double tolerance, const char *const *faults,
               Regions *regions);
