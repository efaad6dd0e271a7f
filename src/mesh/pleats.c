#include "mesh/pleats.h"

// The edges of a row meet at less than this angle.
static const double NARROW = 25 * DEGREE;
// Each takes back at least this share of the bend before it. No face is twisted so much that they bend by the second.
static const double CANCELS = 0.5, STEEPEST = 80 * DEGREE;
enum { LEAST_IN_ROW = 4 };

double signed_bend(const Mesh *mesh, int h) {
    if (mesh->twin[h] < 0) return 0;
    const Vec3 own = triangle_vector(mesh, h / 3), other = triangle_vector(mesh, mesh->twin[h] / 3);
    return copysign(angle_between(own, other), dot(cross(own, other), edge_vector(mesh, h)));
}

double sag_beside(const Mesh *mesh, int h) {
    if (mesh->twin[h] < 0) return 0;
    const double area = lesser(triangle_area(mesh, h / 3), triangle_area(mesh, mesh->twin[h] / 3));
    return arc_sag(2 * area / edge_length(mesh, h), fabs(signed_bend(mesh, h)));
}

// How many follow `h` on the side of its triangle.
static int pleats_behind(const Mesh *mesh, int h, int most) {
    const int next =
        edge_length(mesh, next_edge(h)) > edge_length(mesh, previous_edge(h)) ? next_edge(h) : previous_edge(h);
    const double ratio = -signed_bend(mesh, next) / signed_bend(mesh, h);
    if (!most || !(ratio > CANCELS && ratio < 1 / CANCELS) ||
        angle_between(edge_vector(mesh, h), edge_vector(mesh, next)) < PI - NARROW)
        return 0;
    return 1 + pleats_behind(mesh, mesh->twin[next], most - 1);
}

bool is_pleat(const Mesh *mesh, int h) {
    return mesh->twin[h] >= 0 && fabs(signed_bend(mesh, h)) < STEEPEST &&
           1 + pleats_behind(mesh, h, LEAST_IN_ROW) + pleats_behind(mesh, mesh->twin[h], LEAST_IN_ROW) >= LEAST_IN_ROW;
}
