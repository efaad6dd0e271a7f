#include "mesh/nearest.h"

double triangle_distance(const Mesh *mesh, int t, Vec3 point) {
    const Vec3 normal = unit(triangle_vector(mesh, t));
    double to_border = INFINITY;
    bool over = true;
    for (int h = 3 * t; h < 3 * t + 3; h++) {
        over &= dot(cross(edge_vector(mesh, h), sub(point, corner_point(mesh, h))), normal) > 0;
        to_border = lesser(to_border, segment_distance(point, corner_point(mesh, h), corner_point(mesh, next_edge(h))));
    }
    return over ? fabs(dot(sub(point, corner_point(mesh, 3 * t)), normal)) : to_border;
}

static void enclose(TriangleTree *tree, int begin, int end, Box *outer) {
    if (begin >= end) return;
    const int middle = begin + (end - begin) / 2, t = tree->centres.order[middle];
    Box *box = &tree->boxes[middle];
    *box = box_empty();
    for (int h = 3 * t; h < 3 * t + 3; h++) box_include(box, corner_point(tree->mesh, h));
    enclose(tree, begin, middle, box);
    enclose(tree, middle + 1, end, box);
    box_include(outer, box->low);
    box_include(outer, box->high);
}

TriangleTree triangle_tree_build(Arena *arena, const Mesh *mesh) {
    const int count = triangle_count(mesh);
    Vec3 *centres = NEW(arena, Vec3, count);
    for (int t = 0; t < count; t++) centres[t] = triangle_centre(mesh, t);
    TriangleTree tree = {mesh, point_tree_build(arena, centres, count), NEW(arena, Box, count)};
    Box all = box_empty();
    enclose(&tree, 0, count, &all);
    return tree;
}

static void search(const TriangleTree *tree, int begin, int end, Vec3 p, double *away, int *nearest) {
    if (begin >= end) return;
    const int middle = begin + (end - begin) / 2, t = tree->centres.order[middle];
    if (!(box_distance(&tree->boxes[middle], p) < *away)) return;
    const double here = triangle_distance(tree->mesh, t, p);
    if (here < *away) {
        *away = here;
        *nearest = t;
    }
    const bool low_first = component(sub(p, tree->centres.points[t]), tree->centres.axis[middle]) < 0;
    search(tree, low_first ? begin : middle + 1, low_first ? middle : end, p, away, nearest);
    search(tree, low_first ? middle + 1 : begin, low_first ? end : middle, p, away, nearest);
}

int nearest_triangle(const TriangleTree *tree, Vec3 point, double *away) {
    int nearest = -1;
    search(tree, 0, tree->centres.count, point, away, &nearest);
    return nearest;
}
