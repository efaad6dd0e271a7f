// A ray along x counts the triangles that it passes, by their sense.
#include "mesh/inside.h"

typedef struct {
    const Mesh *mesh;
    Vec3 from;
    int winding;
} Ray;

// On which side of an edge the ray passes. One that meets it counts as moved aside, and alike for both its triangles.
static int side_of(Vec3 a, Vec3 z) {
    const double turn = a.y * z.z - a.z * z.y, aside = turn != 0 ? turn : a.z != z.z ? a.z - z.z : z.y - a.y;
    return (aside > 0) - (aside < 0);
}

static void pass_triangle(void *context, int t) {
    Ray *ray = context;
    const Vec3 a = sub(corner_point(ray->mesh, 3 * t), ray->from),
               b = sub(corner_point(ray->mesh, 3 * t + 1), ray->from),
               c = sub(corner_point(ray->mesh, 3 * t + 2), ray->from);
    const int sense = side_of(a, b);
    if (side_of(b, c) == sense && side_of(c, a) == sense && sense * dot(a, cross(b, c)) > 0) ray->winding += sense;
}

bool tree_encloses(const TriangleTree *tree, Vec3 point) {
    Ray ray = {tree->items, point, 0};
    box_tree_visit(tree, &(Box){point, vec3(INFINITY, point.y, point.z)}, pass_triangle, &ray);
    return ray.winding != 0;
}
