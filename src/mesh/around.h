// The vertices around a vertex.
#pragma once

#include "base/groups.h"
#include "mesh/mesh.h"

// Group v holds those that share an edge with v.
Groups vertex_neighbours(Arena *arena, const Mesh *mesh);
// The first `most` that are reached from a vertex, ring by ring. Where `owner` is given, only those in which it is -1.
Ints vertices_around(Arena *arena, const Groups *neighbours, int vertex, int most, const int *owner, Marks *seen);
