// An arc makes the same angle with its chord at both ends. So each tangent is moved towards the mirror images of its
// neighbours', which is exact for arcs and lines of any lengths, also where they run into each other.
#include "geometry/polyline.h"

enum { SWEEPS = 6 };

static Vec3 mirrored(Vec3 tangent, Vec3 chord) {
    return sub(scale(unit(chord), 2 * dot(tangent, unit(chord))), tangent);
}

// A short step says more about the tangent than a long one.
static Vec3 between_steps(Vec3 before, Vec3 after, Vec3 by_before, Vec3 by_after) {
    return unit(add_scaled(scale(by_before, norm(after)), by_after, norm(before)));
}

void polyline_tangents(const Vec3 *points, int count, bool closed, Vec3 *tangents) {
    const int last = count - 1;
    tangents[0] = tangents[last] = unit(sub(points[1], points[0]));
    for (int sweep = 0; sweep < SWEEPS && count > 2; sweep++) {
        for (int i = !closed; i < last; i++) {
            const int previous = (i ? i : last) - 1;
            const Vec3 before = sub(points[i], points[previous]), after = sub(points[i + 1], points[i]);
            // An end knows nothing but what its neighbour has told it.
            const bool heard[2] = {sweep && (closed || i > 1), sweep && (closed || i < last - 1)};
            const Vec3 by_before = heard[0] ? mirrored(tangents[previous], before) : unit(before);
            const Vec3 by_after = heard[1] ? mirrored(tangents[(i + 1) % (closed ? last : count)], after) : unit(after);
            const Vec3 mean = between_steps(before, after, heard[1] && !heard[0] ? tangents[i] : by_before,
                                            heard[0] && !heard[1] ? tangents[i] : by_after);
            tangents[i] = sweep ? unit(add(tangents[i], mean)) : mean;
        }
        if (!closed) tangents[0] = mirrored(tangents[1], sub(points[1], points[0]));
        tangents[last] = closed ? tangents[0] : mirrored(tangents[last - 1], sub(points[last], points[last - 1]));
    }
}

Vec3 arc_point(Vec3 from, Vec3 leaving, Vec3 to, Vec3 arriving, double share, Vec3 *tangent) {
    const double reach = distance(from, to) * 2 / 3 / (1 + norm(add(leaving, arriving)) / 2);
    const Vec3 second = add_scaled(from, leaving, reach), third = add_scaled(to, arriving, -reach);
    const Vec3 middle = mix(second, third, share);
    const Vec3 a = mix(mix(from, second, share), middle, share), b = mix(middle, mix(third, to, share), share);
    *tangent = unit(sub(b, a));
    return mix(a, b, share);
}
