// An affine map: where the axes and the origin go.
#pragma once

#include "base/vec.h"

typedef struct {
    Vec3 x, y, z, origin;
} Placement;

static inline Placement placement_scaling(double factor) {
    return (Placement){.x = {factor, 0, 0}, .y = {0, factor, 0}, .z = {0, 0, factor}};
}

static inline Vec3 placed_direction(const Placement *p, Vec3 v) {
    return add_scaled(add_scaled(scale(p->x, v.x), p->y, v.y), p->z, v.z);
}
static inline Vec3 placed_point(const Placement *p, Vec3 v) { return add(p->origin, placed_direction(p, v)); }
static inline double placement_determinant(const Placement *p) { return dot(cross(p->x, p->y), p->z); }
static inline double placement_stretch(const Placement *p) {
    return greater(norm(p->x), greater(norm(p->y), norm(p->z)));
}

// The direction that is placed as `v`.
static inline Vec3 unplaced_direction(const Placement *p, Vec3 v) {
    return scale(vec3(dot(cross(p->y, p->z), v), dot(cross(p->z, p->x), v), dot(cross(p->x, p->y), v)),
                 1 / placement_determinant(p));
}

static inline Placement placement_within(const Placement *outer, Placement inner) {
    return (Placement){placed_direction(outer, inner.x), placed_direction(outer, inner.y),
                       placed_direction(outer, inner.z), placed_point(outer, inner.origin)};
}
