// A face that is too small for the mesh to show is missing among the regions. Without it, the edges around cross or do
// not meet. There the mesh is left as it was, and a free-form face covers it.
#pragma once

#include "regions/adjacency/graph.h"

// Adds the vertices of the borders that are farther than `slack` from their surfaces.
void find_strays(Arena *arena, const Mesh *mesh, const Regions *regions, const Graph *graph, double slack, Ints *flaws);
// Adds those at which the outline of a primitive crosses itself by more than `slack`, or touches itself.
// Where its steps are chords that `sag`, they must reach farther than that across each other.
void find_folds(Arena *arena, const Mesh *mesh, const Regions *regions, const Graph *graph, double slack, double sag,
                Ints *flaws);
// Gives to FREE_REGION the triangles around each flaw, as far as `reach`.
void release_flaws(Run *run, const Mesh *mesh, Ints flaws, double reach, Regions *regions);
// A region that has lost its area since the points were at `before` goes to its longest neighbour. True if any has.
bool dissolve_collapsed(const Mesh *mesh, const Vec3 *before, const Graph *graph, Regions *regions);
