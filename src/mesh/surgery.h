// Local changes of a manifold mesh that keep its topology. The vertices of its openings stay as they are.
#pragma once

#include "base/groups.h"
#include "mesh/mesh.h"

typedef struct {
    Arena *arena;
    Mesh mesh;
    Ints twins; // `mesh.twin`, as a list that can grow
    Ints heirs; // for each triangle: itself, or once it is gone a neighbour that has taken its place
    Ints fans[2];
} MeshEditor;

// Works on a copy.
MeshEditor start_editing(Arena *arena, const Mesh *mesh);
static inline bool is_gone(const MeshEditor *s, int h) { return s->heirs.at[h / 3] != h / 3; }

// Adds a vertex at the middle of the edge. Each triangle beside it keeps its number for one half.
void split_edge(MeshEditor *s, int h);
// Joins the ends of an edge at `point`, as its first vertex. False if that would change the topology, turn a triangle
// over, or leave an edge longer than `longest`.
bool collapse_edge(MeshEditor *s, int h, Vec3 point, double longest);
// Moves the end of the edge to its start, whatever that does to the triangles, unless it would change the topology.
bool contract_edge(MeshEditor *s, int h);
// If the edge and two others form a ring that is no triangle, cuts the mesh there. That does change the topology. The
// two triangles that close the cut are added.
bool sever_at_edge(MeshEditor *s, int h);
// Replaces the edge by the other diagonal of its two triangles. False if that is an edge already.
bool flip_edge(MeshEditor *s, int h);
