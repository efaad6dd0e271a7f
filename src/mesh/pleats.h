// The long triangles of a twisted face fold to and fro, however smooth it is.
#pragma once

#include "mesh/mesh.h"

// Between the triangles at a half-edge: positive where that is convex, and 0 at an opening.
double signed_bend(const Mesh *mesh, int h);
// How far a smooth surface would lie from the narrower of the two.
double sag_beside(const Mesh *mesh, int h);
// Whether the edge is one of a row whose bends cancel.
bool is_pleat(const Mesh *mesh, int h);
