#include "products/drawing/arcs.h"

#include "base/algebra.h"

// Arcs follow a curve to within 0.001 mm, which is finer than any cutter. At the points that are tried they keep to
// half of that, since between those the curve may stray a little farther.
static const double ACCURACY = 5e-4;
// An arc that sags by less than this many millimetres is a line.
static const double STRAIGHT = 1e-5;
// An arc is at most this large a bulge, about 350 degrees: beyond that its ends say little of its centre.
static const double WIDEST_BULGE = 20;

// The arc from `a` through `middle` to `b` turns by twice the angle between its two chords.
static double bulge_through(Vec3 a, Vec3 middle, Vec3 b) {
    const Vec3 first = sub(middle, a), second = sub(b, middle);
    return tan(atan2(cross(first, second).z, dot(first, second)) / 2);
}

static double bulge_of(const Vec3 *points, int count) {
    const Vec3 a = points[0], b = points[count - 1];
    double sag = 0;
    for (int i = 1; i < count - 1; i++) sag = greater(sag, segment_distance(points[i], a, b));
    return sag < STRAIGHT ? 0 : bulge_through(a, points[count / 2], b);
}

// To first order, which is enough for a point near the arc.
static double arc_distance(Vec3 a, Vec3 b, double bulge, Vec3 point) {
    const double there = bulge_through(a, point, b);
    return fabs(2 * (atan(there) - atan(bulge))) * distance(a, point) * distance(point, b) / distance(a, b);
}

bool is_one_arc(const Vec3 *points, int count) {
    const double bulge = bulge_of(points, count);
    for (int i = 1; i < count - 1; i++)
        if (!(arc_distance(points[0], points[count - 1], bulge, points[i]) < ACCURACY)) return false;
    return fabs(bulge) < WIDEST_BULGE;
}

// The last point of the longest arc that starts at `first`. A line takes in no arc, however little that bends, so that
// it stays a line.
static int arc_end(Points points, int first) {
    int last = first + 2;
    const bool straight = bulge_of(points.at + first, 3) == 0;
    for (; last + 2 < points.count && is_one_arc(points.at + first, last + 3 - first); last += 2)
        if (straight && bulge_of(points.at + first, last + 3 - first) != 0 &&
            distance(points.at[first], points.at[last]) > distance(points.at[last], points.at[last + 2]))
            break;
    return last;
}

static bool is_circle(Arena *arena, Points points, Contour *contour) {
    Vec2 *flat = NEW(arena, Vec2, points.count), centre;
    const Vec3 start = points.at[0];
    for (int i = 0; i < points.count; i++) flat[i] = (Vec2){points.at[i].x - start.x, points.at[i].y - start.y};
    double radius;
    if (!fit_circle(flat, points.count, &centre, &radius)) return false;
    for (int i = 0; i < points.count; i++)
        if (fabs(hypot(flat[i].u - centre.u, flat[i].v - centre.v) - radius) > ACCURACY) return false;
    contour->centre = add(start, vec3(centre.u, centre.v, 0));
    contour->radius = radius;
    return true;
}

// So that the start of a closed contour does not split an arc.
static Points started_at(Arena *arena, Points points, int first) {
    Points turned = {0};
    for (int i = first; i < points.count - 1; i++) PUSH(arena, turned, points.at[i]);
    for (int i = 0; i <= first; i++) PUSH(arena, turned, points.at[i]);
    return turned;
}

Contour join_arcs(Arena *arena, Points points, bool closed) {
    Contour contour = {.closed = closed};
    if (closed && is_circle(arena, points, &contour)) return contour;
    if (closed) points = started_at(arena, points, arc_end(points, 0));
    for (int first = 0, last; first < points.count - 1; first = last) {
        last = arc_end(points, first);
        PUSH(arena, contour.bends, (Bend){points.at[first], bulge_of(points.at + first, last + 1 - first)});
    }
    if (!closed) PUSH(arena, contour.bends, (Bend){points.at[points.count - 1], 0});
    return contour;
}
