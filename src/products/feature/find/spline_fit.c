#include "products/feature/find/spline_fit.h"

#include "geometry/spline.h"

// More points than this are no sketch that anyone could edit.
enum { FEWEST_STEPS = 4, MOST_STEPS = 120 };

double polyline_length(Places line) {
    double length = 0;
    for (int i = 1; i < line.count; i++) length += distance(line.at[i - 1], line.at[i]);
    return length;
}

// The second moments of the area within a closed line in the xy plane, about its centre: xx, xy and yy.
static Vec3 area_moments(Places line) {
    Vec3 first = {0, 0, 0}, second = {0, 0, 0};
    double area = 0;
    for (int i = 2; i < line.count; i++) {
        const Vec3 a = sub(line.at[i - 1], line.at[0]), b = sub(line.at[i], line.at[0]), s = add(a, b);
        const double piece = cross(a, b).z / 2;
        area += piece;
        first = add_scaled(first, s, piece / 3);
        second = add_scaled(second,
                            add(add(scale(vec3(a.x, a.y, 0), a.x), scale(vec3(b.x, b.y, 0), b.x)),
                                vec3(s.x * s.x, s.x * s.y, a.y * a.y + b.y * b.y + s.y * s.y)),
                            piece / 12);
    }
    const Vec3 centre = scale(first, 1 / area);
    return sub(scale(second, 1 / area), vec3(centre.x * centre.x, centre.x * centre.y, centre.y * centre.y));
}

// How much of a line lies before each of its points. A closed line is measured as if it were stretched to be as wide
// as it is long: that divides an ellipse by equal angles, and gives tight tips the points that they need.
static double *measures_along(Arena *arena, Places line) {
    const bool closed = distance(line.at[0], line.at[line.count - 1]) == 0;
    const Vec3 m = closed ? area_moments(line) : WORLD.origin;
    double *measures = NEW(arena, double, line.count);
    for (int i = 1; i < line.count; i++) {
        const Vec3 d = sub(line.at[i], line.at[i - 1]);
        measures[i] =
            measures[i - 1] + (closed ? sqrt(fabs(m.z * d.x * d.x - 2 * m.y * d.x * d.y + m.x * d.y * d.y)) : norm(d));
    }
    return measures;
}

Places polyline_divide(Arena *arena, Places line, int steps) {
    Places points = {NEW(arena, Vec3, steps + 1), steps + 1, steps + 1};
    const double *measures = measures_along(arena, line);
    for (int i = 0, k = 1; i < steps; i++) {
        const double wanted = measures[line.count - 1] * i / steps;
        while (k + 1 < line.count && measures[k] <= wanted) k++;
        points.at[i] = mix(line.at[k - 1], line.at[k], (wanted - measures[k - 1]) / (measures[k] - measures[k - 1]));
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
