#include "geometry/section.h"

// Below this sine two directions count as parallel: their crossing would lie a million sizes away.
static const double PARALLEL = 1e-6;

bool surface_parallel(const Surface *s, Vec3 near, Curve *curve) {
    if (!surface_has_axis(s)) return false;
    const Vec3 on = surface_project(s, near);
    Frame frame = s->frame;
    frame.origin = onto_axis(&frame, on);
    *curve = curve_circle(frame, distance(on, frame.origin));
    return curve->major > 0;
}

bool surface_meridian(const Surface *s, Vec3 near, Curve *curve) {
    if (s->kind == SURFACE_EXTRUSION) {
        *curve = curve_line(surface_project(s, near), s->frame.z);
        return true;
    }
    if (s->kind == SURFACE_PLANE || surface_is_freeform(s) || !(axis_distance(&s->frame, near) > 0)) return false;
    const Vec3 axis = s->frame.z, outward = unit(reject(sub(near, s->frame.origin), axis));
    const Vec3 start = add_scaled(s->frame.origin, outward, s->kind == SURFACE_SPHERE ? 0 : s->radius);
    const Frame upright = {start, outward, axis, cross(outward, axis)};
    if (s->kind == SURFACE_SPHERE)
        *curve = curve_circle(upright, s->radius);
    else if (s->kind == SURFACE_TORUS)
        *curve = curve_circle(upright, s->tube);
    else
        *curve = curve_line(start, add_scaled(scale(axis, cos(s->angle)), outward, sin(s->angle)));
    return true;
}

static bool plane_section(const Frame *a, const Frame *b, Vec3 near, Curve *curve) {
    const Vec3 along = cross(a->z, b->z);
    const double squared = dot(along, along);
    if (squared < PARALLEL * PARALLEL) return false;
    const Vec3 to_a = scale(cross(b->z, along), dot(sub(a->origin, near), a->z) / squared);
    const Vec3 to_b = scale(cross(along, a->z), dot(sub(b->origin, near), b->z) / squared);
    *curve = curve_line(add(near, add(to_a, to_b)), unit(along));
    return true;
}

static bool sphere_section(const Surface *s, const Frame *plane, Curve *curve) {
    const double height = dot(sub(plane->origin, s->frame.origin), plane->z);
    if (fabs(height) >= s->radius) return false;
    *curve = curve_circle(frame_about(add_scaled(s->frame.origin, plane->z, height), plane->z),
                          sqrt(s->radius * s->radius - height * height));
    return true;
}

static Curve conic(CurveKind kind, const Frame *frame, double at_x, double facing, double major, double minor) {
    const Vec3 origin = add_scaled(frame->origin, frame->x, at_x);
    return (Curve){.kind = kind,
                   .frame = frame_with(origin, frame->z, scale(frame->x, copysign(1, facing))),
                   .major = major,
                   .minor = minor};
}

// In a frame on the plane whose x runs under the axis, the section is y^2 = a x^2 + 2 b x + c.
static bool cone_section(const Surface *s, const Frame *plane, Vec3 near, Curve *curve) {
    const Vec3 axis = s->frame.z;
    if (norm(cross(axis, plane->z)) < PARALLEL) return false;
    Frame frame = frame_with(near, plane->z, axis);
    frame.origin = add_scaled(frame.origin, frame.z, dot(sub(plane->origin, near), frame.z));
    frame.origin = add_scaled(frame.origin, frame.y, dot(sub(s->frame.origin, near), frame.y));
    const Vec3 offset = sub(frame.origin, s->frame.origin), radial = reject(offset, axis),
               drift = reject(frame.x, axis);
    const double radius = s->radius + dot(offset, axis) * tan(s->angle), growth = dot(frame.x, axis) * tan(s->angle);
    const double a = growth * growth - dot(drift, drift), b = radius * growth - dot(radial, drift);
    const double c = radius * radius - dot(radial, radial);
    if (fabs(a) < PARALLEL) {
        if (s->kind != SURFACE_CONE || b == 0) return false;
        *curve = conic(CURVE_PARABOLA, &frame, -c / (2 * b), b, fabs(b) / 2, 0);
        return true;
    }
    const double centre = -b / a, at_centre = c - b * b / a;
    if (!(at_centre * a < 0)) return false;
    const double along = sqrt(-at_centre / a), across = sqrt(fabs(at_centre));
    if (a > 0)
        *curve = conic(CURVE_HYPERBOLA, &frame, centre, -centre, along, across);
    else
        *curve = conic(CURVE_ELLIPSE, &frame, centre, 1, greater(along, across), across);
    return true;
}

bool surface_section(const Surface *s, const Frame *plane, Vec3 near, Curve *curve) {
    switch (s->kind) {
    case SURFACE_PLANE: return plane_section(&s->frame, plane, near, curve);
    case SURFACE_SPHERE: return sphere_section(s, plane, curve);
    case SURFACE_CYLINDER:
    case SURFACE_CONE: return cone_section(s, plane, near, curve);
    case SURFACE_TORUS:
    case SURFACE_EXTRUSION:
    case SURFACE_REVOLUTION:
    case SURFACE_SPLINE: break;
    }
    return false;
}
