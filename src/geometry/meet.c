#include "geometry/meet.h"

#include "base/algebra.h"

enum { MOST_STEPS = 8 };

// The sum of squared sines below which normals count as one: about two surfaces that cross at 0.3 degrees.
static const double TANGENT = 1.5e-5;
// A step of this share of the reach ends the search.
static const double SETTLED = 1e-7;

// A curvature is measured over this share of the reach.
static const double PROBE = 1e-3;
// Along their border, surfaces that were fitted apart may still be tilted against each other by this much.
static const double ONE_NORMAL = 8 * DEGREE;

Vec3 surfaces_meet(const Surface *const *surfaces, int count, Vec3 start, double reach) {
    Vec3 point = start;
    for (int step = 0; step < MOST_STEPS; step++) {
        Matrix3 normals = {0};
        Vec3 pull = {0, 0, 0};
        for (int i = 0; i < count; i++) {
            const Foot foot = surface_foot(surfaces[i], point);
            matrix3_add_outer(&normals, foot.normal, foot.normal, 1);
            pull = add_scaled(pull, foot.normal, -foot.distance);
        }
        const Eigen3 eigen = matrix3_eigen(&normals);
        const Vec3 before = point;
        for (int k = 2; k >= 0 && eigen.value[k] > TANGENT; k--) {
            const Vec3 moved = add_scaled(point, eigen.vector[k], dot(pull, eigen.vector[k]) / eigen.value[k]);
            // The way onto the surfaces stays open when a move along them has used up the reach.
            if (distance(moved, start) <= (k == 2 ? 2 : 1) * reach) point = moved;
        }
        if (distance(point, before) <= SETTLED * reach) break;
    }
    return point;
}

Vec3 ball_between(const Surface *const surfaces[2], const double distances[2], Vec3 start) {
    for (int step = 0; step < MOST_STEPS / 2; step++) {
        const Foot a = surface_foot(surfaces[0], start), b = surface_foot(surfaces[1], start);
        const double cosine = dot(a.normal, b.normal), x = distances[0] - a.distance, y = distances[1] - b.distance;
        const Vec3 move = add_scaled(scale(a.normal, x - cosine * y), b.normal, y - cosine * x);
        start = add_scaled(start, move, 1 / (1 - cosine * cosine));
    }
    return start;
}

// The slope of `b` against `a`, in the xy plane of a frame.
static Vec2 slope_between(const Surface *a, const Surface *b, Vec3 point, const Frame *frame) {
    const Vec3 first = surface_foot(a, point).normal, second = surface_foot(b, point).normal;
    const Vec3 difference = add_scaled(first, second, -copysign(1, dot(first, second)));
    return (Vec2){dot(difference, frame->x), dot(difference, frame->y)};
}

// Newton's method on the slope, along the main direction of the difference in curvature only.
bool surfaces_touch(const Surface *a, const Surface *b, Vec3 start, double reach, Touch *touch) {
    const double probe = PROBE * reach;
    touch->point = surface_project(a, start);
    for (int step = 0; step < MOST_STEPS; step++) {
        const Frame frame = frame_about(touch->point, surface_foot(a, touch->point).normal);
        const Vec2 here = slope_between(a, b, frame.origin, &frame),
                   by_x = slope_between(a, b, add_scaled(frame.origin, frame.x, probe), &frame),
                   by_y = slope_between(a, b, add_scaled(frame.origin, frame.y, probe), &frame);
        const double xx = by_x.u - here.u, yy = by_y.v - here.v, xy = (by_x.v - here.v + by_y.u - here.u) / 2;
        const double sign = copysign(1, xx + yy), angle = atan2(2 * sign * xy, sign * (xx - yy)) / 2;
        const double bend = ((xx + yy) / 2 + sign * hypot((xx - yy) / 2, xy)) / probe;
        const double move = -(here.u * cos(angle) + here.v * sin(angle)) / bend;
        touch->across = frame_direction(&frame, vec3(cos(angle), sin(angle), 0));
        if (!(fabs(move) <= 2 * reach)) return false;
        touch->point = surface_project(a, add_scaled(touch->point, touch->across, move));
        if (fabs(move) <= SETTLED * reach) break;
    }
    const Foot foot = surface_foot(b, touch->point);
    touch->gap = fabs(foot.distance);
    return distance(touch->point, start) <= reach &&
           norm(cross(foot.normal, surface_foot(a, touch->point).normal)) < ONE_NORMAL;
}
