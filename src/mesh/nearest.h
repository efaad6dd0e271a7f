// The triangle of a mesh that is nearest to a point.
#pragma once

#include "base/box_tree.h"
#include "mesh/mesh.h"

typedef BoxTree TriangleTree;

Box triangle_box(const Mesh *mesh, int t);
double triangle_distance(const Mesh *mesh, int t, Vec3 point);

TriangleTree triangle_tree_build(Arena *arena, const Mesh *mesh);
void search_triangles(const TriangleTree *tree, Nearest *nearest);
// -1 if none is within `*away`, which otherwise becomes its distance.
int nearest_triangle(const TriangleTree *tree, Vec3 point, double *away);

// For each triangle of a mesh, the one of another whose centre is nearest.
int *nearest_triangles(Arena *arena, const Mesh *mesh, const Mesh *other);
