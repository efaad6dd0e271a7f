// A hierarchy of boxes around items of any kind, in the order of a k-d tree over their centres.
#pragma once

#include "base/point_tree.h"

typedef struct {
    const void *items;
    PointTree centres;
    Box *boxes; // at the middle entry of each range of the tree, around the items of that range
} BoxTree;

typedef Box BoxOf(const void *items, int item);
// The tree refers to `items` and `centres`, which must outlive it. Without `centres` those of the boxes serve.
BoxTree box_tree_build(Arena *arena, const void *items, int count, BoxOf *box_of, const Vec3 *centres);

// A search for the item that is nearest to a point.
typedef struct {
    Vec3 point;
    double away;   // of the nearest so far; only what is nearer is found
    double enough; // an item within this distance ends the search
    int item;      // -1 until one is found
} Nearest;

// It may return any value of at least `nearest->away` for an item that is no nearer than that.
typedef double DistanceTo(const void *items, int item, const Nearest *nearest);
void box_tree_nearest(const BoxTree *tree, DistanceTo *distance_to, Nearest *nearest);

// Visits every item whose box overlaps `box`, and some beside those.
typedef void Visit(void *context, int item);
void box_tree_visit(const BoxTree *tree, const Box *box, Visit *visit, void *context);
