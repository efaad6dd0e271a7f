// A k-d tree over points.
#pragma once

#include "base/arena.h"
#include "base/vec.h"

// The middle entry of each range of `order` splits that range along its `axis`.
typedef struct {
    const Vec3 *points;
    int count;
    int *order;
    unsigned char *axis;
    Box box;
} PointTree;

// The tree refers to `points`, which must outlive it.
PointTree point_tree_build(Arena *arena, const Vec3 *points, int count);
// A point that is at most `slack` times as far as the nearest. -1 if the tree is empty.
int point_tree_near(const PointTree *tree, Vec3 to, double slack);
static inline int point_tree_nearest(const PointTree *tree, Vec3 to) { return point_tree_near(tree, to, 1); }
// Appends every point within `radius` of `centre`.
void point_tree_within(const PointTree *tree, Vec3 centre, double radius, Arena *arena, Ints *found);
