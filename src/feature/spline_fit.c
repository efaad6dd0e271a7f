#include "feature/spline_fit.h"

#include "geometry/spline.h"

// More points than this are no sketch that anyone could edit.
enum { FEWEST_STEPS = 4, MOST_STEPS = 120 };

double polyline_length(Places line) {
    double length = 0;
    for (int i = 1; i < line.count; i++) length += distance(line.at[i - 1], line.at[i]);
    return length;
}

Places polyline_divide(Arena *arena, Places line, int steps) {
    Places points = {NEW(arena, Vec3, steps + 1), steps + 1, steps + 1};
    const double length = polyline_length(line);
    double passed = 0;
    for (int i = 0, k = 1; i < steps; i++) {
        const double wanted = length * i / steps;
        for (; k + 1 < line.count && passed + distance(line.at[k - 1], line.at[k]) <= wanted; k++)
            passed += distance(line.at[k - 1], line.at[k]);
        points.at[i] = add_scaled(line.at[k - 1], unit(sub(line.at[k], line.at[k - 1])), wanted - passed);
    }
    points.at[steps] = line.at[line.count - 1];
    return points;
}

// Of the parabola through three points, at the first.
static Vec3 leaving(Vec3 a, Vec3 b, Vec3 c) {
    const double near = distance(a, b), far = near + distance(b, c);
    return unit(sub(scale(sub(b, a), far / near), scale(sub(c, a), near / far)));
}

Segment spline_along(Arena *arena, Places line, int steps) {
    Segment spline = {.kind = SEGMENT_SPLINE, .points = polyline_divide(arena, line, steps)};
    const Vec3 *last = &line.at[line.count - 1];
    if (distance(line.at[0], *last) == 0) return spline;
    spline.tangents[0] = leaving(line.at[0], line.at[1], line.at[2]);
    spline.tangents[1] = scale(leaving(last[0], last[-1], last[-2]), -1);
    return spline;
}

int steps_needed(Arena *scratch, Places line, double slack) {
    int steps = FEWEST_STEPS;
    for (; steps < MOST_STEPS; steps += 1 + steps / 4) {
        const ArenaMark mark = arena_mark(scratch);
        const Places knots = polyline_divide(scratch, line, steps), halves = polyline_divide(scratch, line, 2 * steps);
        double *parameters = NEW(scratch, double, knots.count), worst = 0;
        for (int i = 0; i < knots.count; i++) parameters[i] = i;
        const Spline spline = spline_interpolate(scratch, parameters, knots.at, knots.count);
        for (int i = 0; i < steps; i++) {
            Vec3 along;
            const Vec3 miss = sub(spline_point(&spline, i + 0.5, &along), halves.at[2 * i + 1]);
            worst = greater(worst, norm(reject(miss, unit(along))));
        }
        arena_rewind(scratch, mark);
        if (worst <= slack) break;
    }
    return steps;
}
