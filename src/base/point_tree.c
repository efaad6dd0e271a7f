#include "base/point_tree.h"

static double coordinate(const PointTree *tree, int at, int axis) {
    return component(tree->points[tree->order[at]], axis);
}

// Hoare's selection: puts the entry of rank `middle` in its place.
static void select_middle(PointTree *tree, int low, int high, int middle, int axis) {
    while (low < high) {
        const double pivot = coordinate(tree, middle, axis);
        int i = low, j = high;
        while (i <= j) {
            while (coordinate(tree, i, axis) < pivot) i++;
            while (coordinate(tree, j, axis) > pivot) j--;
            if (i > j) break;
            const int moved = tree->order[i];
            tree->order[i++] = tree->order[j];
            tree->order[j--] = moved;
        }
        if (j < middle) low = i;
        if (middle < i) high = j;
    }
}

static void split(PointTree *tree, int begin, int end) {
    if (end - begin < 2) return;
    Box box = box_empty();
    for (int i = begin; i < end; i++) box_include(&box, tree->points[tree->order[i]]);
    const Vec3 extent = sub(box.high, box.low);
    const int axis = extent.x >= greater(extent.y, extent.z) ? 0 : extent.y >= extent.z ? 1 : 2;
    const int middle = begin + (end - begin) / 2;
    select_middle(tree, begin, end - 1, middle, axis);
    tree->axis[middle] = (unsigned char)axis;
    split(tree, begin, middle);
    split(tree, middle + 1, end);
}

PointTree point_tree_build(Arena *arena, const Vec3 *points, int count) {
    PointTree tree = {points, count, NEW(arena, int, count), NEW(arena, unsigned char, count), box_empty()};
    for (int i = 0; i < count; i++) box_include(&tree.box, points[i]);
    for (int i = 0; i < count; i++) tree.order[i] = i;
    split(&tree, 0, count);
    return tree;
}

typedef struct {
    Vec3 centre;
    double squared_reach;
    double squared_slack; // a cell is passed over unless it is this many times nearer than that, in squares
    int nearest;
    Arena *arena;
    Ints *found; // NULL when only the nearest point is wanted
} Query;

// `outside` is how far the centre lies from the cell of this range along each axis (Arya and Mount 1993).
static void search(const PointTree *tree, int begin, int end, Vec3 outside, Query *query) {
    while (begin < end && query->squared_slack * dot(outside, outside) <= query->squared_reach) {
        const int middle = begin + (end - begin) / 2, point = tree->order[middle], axis = tree->axis[middle];
        const Vec3 offset = sub(query->centre, tree->points[point]);
        if (dot(offset, offset) <= query->squared_reach) {
            query->nearest = point;
            if (query->found)
                PUSH(query->arena, *query->found, point);
            else
                query->squared_reach = dot(offset, offset);
        }
        if (end - begin == 1) return;
        const double side = component(offset, axis);
        search(tree, side < 0 ? begin : middle + 1, side < 0 ? middle : end, outside, query);
        *(side < 0 ? &begin : &end) = side < 0 ? middle + 1 : middle;
        outside = vec3(axis == 0 ? side : outside.x, axis == 1 ? side : outside.y, axis == 2 ? side : outside.z);
    }
}

static void search_all(const PointTree *tree, Query *query) {
    search(tree, 0, tree->count, sub(query->centre, box_nearest(&tree->box, query->centre)), query);
}

int point_tree_near(const PointTree *tree, Vec3 to, double slack) {
    Query query = {to, INFINITY, squared(slack), tree->count ? 0 : -1, NULL, NULL};
    search_all(tree, &query);
    return query.nearest;
}

void point_tree_within(const PointTree *tree, Vec3 centre, double radius, Arena *arena, Ints *found) {
    Query query = {centre, radius * radius, 1, -1, arena, found};
    search_all(tree, &query);
}
