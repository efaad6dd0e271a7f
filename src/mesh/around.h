// The vertices around a vertex.
#pragma once

#include "base/groups.h"
#include "mesh/mesh.h"

// Group v holds those that share an edge with v.
Groups vertex_neighbours(Arena *arena, const Mesh *mesh);
// The same in their order around v, which costs a walk through its triangles.
Groups ordered_neighbours(Arena *arena, const Mesh *mesh);
// The first `most` that are reached from a vertex, ring by ring. Where `owner` is given, only those in which it is -1.
Ints vertices_around(Arena *arena, const Groups *neighbours, int vertex, int most, const int *owner, Marks *seen);

// The connected sets of the vertices that are `chosen`.
Groups vertex_clusters(Arena *arena, const Groups *neighbours, const bool *chosen);

// For each vertex, the sum of the triangle_vector of its triangles.
Vec3 *vertex_vectors(Arena *arena, const Mesh *mesh);

// The sets of triangles that have one label and hang together by their edges, for sets_root or sets_number.
int *sets_by_label(Arena *arena, const Mesh *mesh, const int *labels);
