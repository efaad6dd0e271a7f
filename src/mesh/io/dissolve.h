#pragma once

#include "mesh/mesh.h"

// Removes those vertices from `first` on that lie within a plane or a straight crease. A cut leaves them wherever it
// crosses the diagonal of a facet. There they lie on a chord of the true surface, and would mislead the fit.
void dissolve_flat_vertices(Arena *scratch, Mesh *mesh, int first, double tolerance);
