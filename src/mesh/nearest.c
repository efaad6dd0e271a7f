#include "mesh/nearest.h"

#include "base/point_tree.h"

double triangle_distance(const Mesh *mesh, int t, Vec3 point) {
    const Vec3 corners[] = {corner_point(mesh, 3 * t), corner_point(mesh, 3 * t + 1), corner_point(mesh, 3 * t + 2),
                            corner_point(mesh, 3 * t)};
    const Vec3 vector = triangle_vector(mesh, t);
    double to_border = INFINITY; // of the sides that the point lies beyond
    for (const Vec3 *from = corners; from < corners + 3; from++)
        if (!(dot(cross(sub(from[1], from[0]), sub(point, *from)), vector) > 0))
            to_border = lesser(to_border, segment_distance(point, from[0], from[1]));
    return to_border < INFINITY ? to_border : fabs(dot(sub(point, corners[0]), unit(vector)));
}

Box triangle_box(const Mesh *mesh, int t) {
    Box box = box_empty();
    for (int h = 3 * t; h < 3 * t + 3; h++) box_include(&box, corner_point(mesh, h));
    return box;
}

static Box box_of(const void *mesh, int t) { return triangle_box(mesh, t); }

TriangleTree triangle_tree_build(Arena *arena, const Mesh *mesh) {
    const int count = triangle_count(mesh);
    Vec3 *centres = NEW(arena, Vec3, count);
    for (int t = 0; t < count; t++) centres[t] = triangle_centre(mesh, t);
    return box_tree_build(arena, mesh, count, box_of, centres);
}

static double distance_to(const void *mesh, int t, const Nearest *nearest) {
    const Box box = triangle_box(mesh, t);
    if (!(box_distance(&box, nearest->point) < nearest->away)) return INFINITY;
    const Vec3 vector = triangle_vector(mesh, t);
    const double height = dot(sub(nearest->point, corner_point(mesh, 3 * t)), vector);
    if (height * height > nearest->away * nearest->away * dot(vector, vector)) return INFINITY;
    return triangle_distance(mesh, t, nearest->point);
}

void search_triangles(const TriangleTree *tree, Nearest *nearest) { box_tree_nearest(tree, distance_to, nearest); }

int nearest_triangle(const TriangleTree *tree, Vec3 point, double *away) {
    Nearest nearest = {.point = point, .away = *away, .item = -1};
    search_triangles(tree, &nearest);
    *away = nearest.away;
    return nearest.item;
}

int *nearest_triangles(Arena *arena, const Mesh *mesh, const Mesh *other) {
    int *nearest = NEW(arena, int, triangle_count(mesh));
    const ArenaMark start = arena_mark(arena);
    Vec3 *centres = NEW(arena, Vec3, triangle_count(other));
    for (int t = 0; t < triangle_count(other); t++) centres[t] = triangle_centre(other, t);
    const PointTree tree = point_tree_build(arena, centres, triangle_count(other));
    for (int t = 0; t < triangle_count(mesh); t++) nearest[t] = point_tree_nearest(&tree, triangle_centre(mesh, t));
    arena_rewind(arena, start);
    return nearest;
}
