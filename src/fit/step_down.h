#pragma once

#include "fit/regions.h"

// Replaces each region that has a fault by something that asks less of its neighbours: a face by its facets, a facet by
// its triangles. Returns false if there was nothing left to step down.
bool step_down(Run *run, const Mesh *mesh, const Facets *facets, double tolerance, const char *const *faults,
               Regions *regions);
