#include "mesh/nearest.h"

static double triangle_distance(const Mesh *mesh, int t, Vec3 point) {
    const Vec3 normal = unit(triangle_vector(mesh, t));
    double to_border = INFINITY;
    bool over = true;
    for (int h = 3 * t; h < 3 * t + 3; h++) {
        over &= dot(cross(edge_vector(mesh, h), sub(point, corner_point(mesh, h))), normal) > 0;
        to_border = lesser(to_border, segment_distance(point, corner_point(mesh, h), corner_point(mesh, next_edge(h))));
    }
    return over ? fabs(dot(sub(point, corner_point(mesh, 3 * t)), normal)) : to_border;
}

int nearest_triangle(const Mesh *mesh, Vec3 point, double *away) {
    int nearest = 0;
    *away = INFINITY;
    for (int t = 0; t < triangle_count(mesh); t++) {
        const double here = triangle_distance(mesh, t, point);
        if (here < *away) nearest = t;
        *away = lesser(*away, here);
    }
    return nearest;
}
