#include "mesh/ring.h"

static const double LOOSEST_SHARE = 1e-3; // of the radius

double loosest_slack(double side, int sides, double tolerance) {
    return greater(RING_SLACK * tolerance, LOOSEST_SHARE * side * sides / TURN);
}

static Vec2 stepped(Vec2 phase, Vec2 step) {
    return (Vec2){phase.u * step.u - phase.v * step.v, phase.u * step.v + phase.v * step.u};
}

// The first harmonic of the points is their least-squares fit, as two conjugate half diameters.
bool fit_ring(const Vec3 *points, int count, double slack, Curve *ring) {
    if (count < FEWEST_SIDES) return false;
    const Vec2 step = {cos(TURN / count), sin(TURN / count)};
    Vec3 centre = points[0], a = {0, 0, 0}, b = {0, 0, 0};
    Vec2 phase = {1, 0};
    for (int i = 0; i < count; i++, phase = stepped(phase, step)) {
        const Vec3 offset = scale(sub(points[i], points[0]), 1.0 / count);
        centre = add(centre, offset);
        a = add_scaled(a, offset, 2 * phase.u);
        b = add_scaled(b, offset, 2 * phase.v);
    }
    for (int i = 0; i < count; i++, phase = stepped(phase, step))
        if (distance(points[i], add_scaled(add_scaled(centre, a, phase.u), b, phase.v)) > slack) return false;
    const double mean = (dot(a, a) + dot(b, b)) / 2, skew = dot(a, b), stretch = mean - dot(b, b);
    const double swing = sqrt(stretch * stretch + skew * skew);
    const double major = sqrt(mean + swing), minor = sqrt(greater(mean - swing, 0));
    if (!(minor > slack)) return false;
    const Vec3 normal = unit(cross(a, b));
    if (major - minor <= slack / 2) {
        *ring = curve_circle(frame_with(centre, normal, a), (major + minor) / 2);
        return true;
    }
    const double widest = atan2(skew, stretch) / 2;
    const Frame frame = frame_with(centre, normal, add_scaled(scale(a, cos(widest)), b, sin(widest)));
    *ring = (Curve){.kind = CURVE_ELLIPSE, .frame = frame, .major = major, .minor = minor};
    return true;
}
