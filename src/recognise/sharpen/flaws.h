// A face that is too small for the mesh to show is missing among the regions. Without it, the edges around cross or do
// not meet. There the mesh is left as it was, and a free-form face covers it.
#pragma once

#include "regions/adjacency/graph.h"

// Adds the vertices of the borders that are farther than `slack` from their surfaces, and those where a border
// leaps from one curve to another: the step there has more than `sag`.
void find_strays(Arena *arena, const Mesh *mesh, const Regions *regions, const Graph *graph, double slack, double sag,
                 Ints *flaws);
// Adds those that have moved farther than `reach` from the mesh as it was `before`.
void find_spikes(Arena *arena, const Mesh *mesh, const Vec3 *before, const Graph *graph, double reach, Ints *flaws);
// Adds those at which the outline of a primitive crosses itself by more than `slack`, or touches itself.
// Where its steps are chords that `sag`, they must reach farther than that across each other.
void find_folds(Arena *arena, const Mesh *mesh, const Regions *regions, const Graph *graph, double slack, double sag,
                Ints *flaws);
// Gives to FREE_REGION the triangles around each flaw, as far as `reach`.
void release_flaws(Run *run, const Mesh *mesh, Ints flaws, double reach, Regions *regions);
// Whether a region has lost its area since the points were at `before`.
bool has_collapsed(const Mesh *mesh, const Vec3 *before, Ints triangles, const Region *region);
// Each such goes to its longest neighbour. True if there is any.
bool dissolve_collapsed(const Mesh *mesh, const Vec3 *before, const Graph *graph, Regions *regions);
