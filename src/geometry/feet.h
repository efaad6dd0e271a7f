// The feet of four points at once. They are those of surface_foot, to the last digit.
#pragma once

#include "base/simd.h"
#include "geometry/surface.h"

// An analytic surface, with what all its feet need.
typedef struct {
    const Surface *surface;
    double sine, cosine; // of a cone's angle
} Primed;

typedef struct {
    Quad distance;
    Quad3 normal;
} QuadFoot;

ALWAYS_INLINE Primed primed(const Surface *s) {
    if (s->kind != SURFACE_CONE) return (Primed){s, 0, 1};
    const double sine = sin(s->angle);
    return (Primed){s, sine, sqrt(1 - sine * sine)};
}

ALWAYS_INLINE QuadFoot quad_foot(Primed p, Quad3 points) {
    const Surface *s = p.surface;
    const Vec3 axis = s->frame.z;
    const Quad3 offset = quad3_sub(points, s->frame.origin);
    const Quad height = quad3_dot(offset, axis);
    if (s->kind == SURFACE_PLANE) return (QuadFoot){height, quad3_of(axis)};
    const Quad3 radial = quad3_add_scaled(offset, axis, -height);
    const Quad across = quad_sqrt(radial.x * radial.x + radial.y * radial.y + radial.z * radial.z);
    const Quad out = s->kind == SURFACE_SPHERE ? across : across - s->radius;
    const Quad3 outward = quad3_if_positive(across, quad3_scale(radial, 1 / across), quad3_of(s->frame.x));
    if (s->kind == SURFACE_CYLINDER) return (QuadFoot){out, outward};
    if (s->kind == SURFACE_CONE)
        return (QuadFoot){out * p.cosine - height * p.sine,
                          quad3_add_scaled(quad3_scale(outward, quad_of(p.cosine)), axis, quad_of(-p.sine))};
    const Quad reach = quad_sqrt(out * out + height * height);
    return (QuadFoot){
        reach - (s->kind == SURFACE_SPHERE ? s->radius : s->tube),
        quad3_if_positive(reach, quad3_add_scaled(quad3_scale(outward, out / reach), axis, height / reach), outward)};
}

// The distances of the feet on an analytic surface. `offsets` has room for a multiple of four.
void surface_offsets(const Surface *surface, const Vec3 *points, int count, double *offsets);
// Likewise.
void surface_feet(const Surface *surface, const Vec3 *points, int count, Foot *feet);
