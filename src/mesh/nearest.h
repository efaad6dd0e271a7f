// The triangle of a mesh that is nearest to a point, by a hierarchy of boxes.
#pragma once

#include "base/point_tree.h"
#include "mesh/mesh.h"

typedef struct {
    const Mesh *mesh;
    PointTree centres;
    Box *boxes; // at the middle entry of each range of the tree, around the triangles of that range
} TriangleTree;

double triangle_distance(const Mesh *mesh, int t, Vec3 point);

TriangleTree triangle_tree_build(Arena *arena, const Mesh *mesh);
// -1 if none is within `*away`, which otherwise becomes its distance.
int nearest_triangle(const TriangleTree *tree, Vec3 point, double *away);
