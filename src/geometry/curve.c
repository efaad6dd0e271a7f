#include "geometry/curve.h"

enum { NEWTON_STEPS = 6, SAMPLES_PER_SPAN = 4 };

Curve curve_line(Vec3 origin, Vec3 direction) {
    const Frame about = frame_about(origin, direction);
    return (Curve){.kind = CURVE_LINE, .frame = {origin, about.z, about.x, about.y}};
}

Curve curve_circle(Frame frame, double radius) {
    return (Curve){.kind = CURVE_CIRCLE, .frame = frame, .major = radius, .minor = radius};
}

Vec3 curve_point(const Curve *c, double t) {
    switch (c->kind) {
    case CURVE_LINE: return add_scaled(c->frame.origin, c->frame.x, t);
    case CURVE_HYPERBOLA: return frame_point(&c->frame, vec3(c->major * cosh(t), c->minor * sinh(t), 0));
    case CURVE_PARABOLA: return frame_point(&c->frame, vec3(t * t / (4 * c->major), t, 0));
    case CURVE_SPLINE: return spline_point(&c->spline, t, NULL);
    case CURVE_CIRCLE:
    case CURVE_ELLIPSE: break;
    }
    return frame_point(&c->frame, vec3(c->major * cos(t), c->minor * sin(t), 0));
}

Vec3 curve_derivative(const Curve *c, double t) {
    Vec3 derivative = c->frame.x;
    switch (c->kind) {
    case CURVE_LINE: return derivative;
    case CURVE_HYPERBOLA: return frame_direction(&c->frame, vec3(c->major * sinh(t), c->minor * cosh(t), 0));
    case CURVE_PARABOLA: return frame_direction(&c->frame, vec3(t / (2 * c->major), 1, 0));
    case CURVE_SPLINE: spline_point(&c->spline, t, &derivative); return derivative;
    case CURVE_CIRCLE:
    case CURVE_ELLIPSE: break;
    }
    return frame_direction(&c->frame, vec3(-c->major * sin(t), c->minor * cos(t), 0));
}

static double nearest_sample(const Spline *spline, Vec3 point) {
    const Basis *basis = &spline->basis;
    double best = basis_start(basis), least = INFINITY;
    for (int span = basis->degree; span < basis->count; span++)
        for (int k = 0; k <= SAMPLES_PER_SPAN; k++) {
            const double t = basis->knots[span] + (basis->knots[span + 1] - basis->knots[span]) * k / SAMPLES_PER_SPAN;
            const double away = distance(spline_point(spline, t, NULL), point);
            if (away < least) best = t;
            least = lesser(least, away);
        }
    return best;
}

static double rough_parameter(const Curve *c, Vec3 point) {
    const Vec3 local = frame_local(&c->frame, point);
    switch (c->kind) {
    case CURVE_LINE: return local.x;
    case CURVE_HYPERBOLA: return asinh(local.y / c->minor);
    case CURVE_PARABOLA: return local.y;
    case CURVE_SPLINE: return nearest_sample(&c->spline, point);
    case CURVE_CIRCLE:
    case CURVE_ELLIPSE: break;
    }
    return atan2(local.y * c->major, local.x * c->minor);
}

double curve_parameter(const Curve *curve, Vec3 point) {
    double t = rough_parameter(curve, point);
    if (curve->kind == CURVE_LINE || curve->kind == CURVE_CIRCLE) return t;
    for (int step = 0; step < NEWTON_STEPS; step++) {
        const Vec3 along = curve_derivative(curve, t), off = sub(point, curve_point(curve, t));
        double next = t + dot(off, along) / dot(along, along);
        if (curve->kind == CURVE_SPLINE)
            next = clamp(next, basis_start(&curve->spline.basis), basis_end(&curve->spline.basis));
        if (!(distance(point, curve_point(curve, next)) < norm(off))) break;
        t = next;
    }
    return t;
}

double curve_period(const Curve *curve) {
    return curve->kind == CURVE_CIRCLE || curve->kind == CURVE_ELLIPSE ? TURN : 0;
}

void curve_reverse(Curve *curve) {
    Frame *frame = &curve->frame;
    if (curve->kind == CURVE_LINE)
        frame->x = scale(frame->x, -1);
    else
        frame->y = scale(frame->y, -1);
    frame->z = scale(frame->z, -1);
}
