// Steps towards a thin plate. They take out the ripples and leave the shape, where those towards a soap film would
// shrink it. The bend at the border counts too, and so the area comes to leave each primitive along its surface.
#include "recognise/sharpen/fair.h"

#include "mesh/around.h"

enum { STEPS = 150 };
// A longer step would swing.
static const double STEP = 0.4;

static Vec3 towards_mean(const Vec3 *values, Ints around, int v) {
    Vec3 sum = {0, 0, 0};
    EACH (u, around) sum = add(sum, values[*u]);
    return sub(scale(sum, 1.0 / around.count), values[v]);
}

void fair_free_areas(Arena *scratch, const Regions *regions, const bool *creased, double leash, Mesh *mesh) {
    const int count = mesh->points.count;
    bool *free = NEW(scratch, bool, count), *fixed = NEW(scratch, bool, count), *open = NEW(scratch, bool, count);
    for (int h = 0; h < mesh->corners.count; h++) {
        (regions->of_triangle[h / 3] == FREE_REGION ? free : fixed)[edge_start(mesh, h)] = true;
        open[edge_start(mesh, h)] |= mesh->twin[h] < 0;
    }
    Ints bending = {0};
    for (int v = 0; v < count; v++)
        if (free[v] && !open[v] && !creased[v]) PUSH(scratch, bending, v);
    if (!bending.count) return;
    const Groups neighbours = vertex_neighbours(scratch, mesh);
    Vec3 *points = mesh->points.at, *bends = NEW(scratch, Vec3, count);
    const Vec3 *start = COPY(scratch, points, count);
    Vec3 *normals = vertex_vectors(scratch, mesh);
    EACH (v, bending) normals[*v] = unit(normals[*v]);
    for (int step = 0; step < STEPS; step++) {
        EACH (v, bending) bends[*v] = towards_mean(points, group_at(&neighbours, *v), *v);
        EACH (v, bending) {
            if (fixed[*v]) continue;
            const Vec3 point = add_scaled(points[*v], towards_mean(bends, group_at(&neighbours, *v), *v), -STEP);
            const double off = dot(sub(point, start[*v]), normals[*v]);
            points[*v] = add_scaled(point, normals[*v], clamp(off, -leash, leash) - off);
        }
    }
}
