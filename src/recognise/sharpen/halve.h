// A remesher may leave a small hole with three sides. The later stages need its edges to follow it more closely.
#pragma once

#include "regions/regions.h"

// Halves the edges that span much of a curved region, on its surface. Each old triangle keeps its number for a piece.
// False if there are none.
bool halve_wide_edges(Run *run, Mesh *mesh, Regions *regions);
// The same for the edges inside a free-form area that bends sharply there. The new vertices are on the edges.
void halve_bent_edges(Run *run, Mesh *mesh, Regions *regions);
