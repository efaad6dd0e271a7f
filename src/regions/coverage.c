#include "regions/coverage.h"

#include "base/sort.h"

Uncovered widest_uncovered(Arena *scratch, const Mesh *mesh, Ints triangles, const Surface *surface, int direction,
                           AxisTest *is_on_axis, const void *context) {
    Ranked *starts = NEW(scratch, Ranked, triangles.count);
    double *ends = NEW(scratch, double, triangles.count), reached = -INFINITY;
    for (int i = 0; i < triangles.count; i++) {
        const int t = triangles.at[i];
        const double centre = parameter(surface_parameters(surface, triangle_centre(mesh, t)), direction);
        double low = centre, high = centre;
        for (int h = 3 * t; h < 3 * t + 3; h++) {
            const Vec3 point = corner_point(mesh, h);
            if (direction == 0 && is_on_axis(context, point)) continue;
            const double angle = unwrap(parameter(surface_parameters(surface, point), direction), centre, TURN);
            low = lesser(low, angle);
            high = greater(high, angle);
        }
        starts[i] = (Ranked){unwrap(low, 0, TURN), i};
        ends[i] = starts[i].key + high - low;
        reached = greater(reached, ends[i] - TURN);
    }
    sort_ranked(starts, triangles.count);
    Uncovered widest = {0, 0};
    for (const Ranked *start = starts; start < starts + triangles.count; start++) {
        if (start->key - reached > widest.to - widest.from) widest = (Uncovered){reached, start->key};
        reached = greater(reached, ends[start->index]);
    }
    return widest;
}
