// Vector instructions. No sum changes its order for them, so the results do not depend on the processor.
#pragma once

#include "base/platform.h"
#include "base/vec.h"

#include <stdint.h>

#define ALWAYS_INLINE __attribute__((always_inline)) static inline

enum { QUAD = 4 };
typedef double Quad __attribute__((vector_size(QUAD * sizeof(double)), aligned(sizeof(double))));
typedef int64_t QuadMask __attribute__((vector_size(QUAD * sizeof(double))));

static inline int in_whole_quads(int count) { return (count + QUAD - 1) / QUAD * QUAD; }

ALWAYS_INLINE Quad quad_of(double x) { return (Quad){x, x, x, x}; }

ALWAYS_INLINE Quad quad_sqrt(Quad x) { return (Quad){sqrt(x[0]), sqrt(x[1]), sqrt(x[2]), sqrt(x[3])}; }

// In each lane, `then` if the test is above 0, and else `otherwise`.
ALWAYS_INLINE Quad if_positive(Quad test, Quad then, Quad otherwise) {
    const QuadMask positive = (QuadMask)(test > quad_of(0));
    return (Quad)(((QuadMask)then & positive) | ((QuadMask)otherwise & ~positive));
}

// Four points or directions.
typedef struct {
    Quad x, y, z;
} Quad3;

// The first four of `count` points. Where there are fewer, the last one fills the lanes.
ALWAYS_INLINE Quad3 quad3_load(const Vec3 *p, int count) {
    const Vec3 *q = p + (count > 1), *r = q + (count > 2), *s = r + (count > 3);
    return (Quad3){{p->x, q->x, r->x, s->x}, {p->y, q->y, r->y, s->y}, {p->z, q->z, r->z, s->z}};
}
ALWAYS_INLINE Vec3 quad3_lane(Quad3 a, int i) { return vec3(a.x[i], a.y[i], a.z[i]); }
ALWAYS_INLINE Quad3 quad3_sub(Quad3 a, Vec3 b) { return (Quad3){a.x - b.x, a.y - b.y, a.z - b.z}; }
ALWAYS_INLINE Quad3 quad3_scale(Quad3 a, Quad s) { return (Quad3){a.x * s, a.y * s, a.z * s}; }
ALWAYS_INLINE Quad3 quad3_add_scaled(Quad3 a, Vec3 b, Quad s) {
    return (Quad3){a.x + b.x * s, a.y + b.y * s, a.z + b.z * s};
}
ALWAYS_INLINE Quad quad3_dot(Quad3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
ALWAYS_INLINE Quad3 quad3_cross(Quad3 a, Quad3 b) {
    return (Quad3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
ALWAYS_INLINE Quad3 quad3_of(Vec3 a) { return (Quad3){quad_of(a.x), quad_of(a.y), quad_of(a.z)}; }
ALWAYS_INLINE Quad3 quad3_if_positive(Quad test, Quad3 then, Quad3 otherwise) {
    return (Quad3){if_positive(test, then.x, otherwise.x), if_positive(test, then.y, otherwise.y),
                   if_positive(test, then.z, otherwise.z)};
}
