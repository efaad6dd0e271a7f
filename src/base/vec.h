// Points and directions in space, and frames made of them.
#pragma once

#include <math.h>
#include <stdbool.h>

#define PI 3.14159265358979323846
#define TURN (2 * PI)
#define DEGREE (PI / 180)

typedef struct {
    double x, y, z;
} Vec3;

typedef struct {
    double u, v;
} Vec2;

// Always right-handed and orthonormal.
typedef struct {
    Vec3 origin, x, y, z;
} Frame;

static const Frame WORLD = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

typedef struct {
    Vec3 low, high;
} Box;

// A direction that no design favours: distinct points hardly ever lie equally far along it, and no symmetry keeps it.
static const Vec3 OBLIQUE = {0.4361, 0.2719, 0.8578};

static inline double squared(double x) { return x * x; }

// Unlike fmin and fmax these compile to one instruction, which matters in the fitting loops.
static inline double lesser(double a, double b) { return a < b ? a : b; }
static inline double greater(double a, double b) { return a > b ? a : b; }
static inline double clamp(double x, double low, double high) { return lesser(greater(x, low), high); }
static inline int min_int(int a, int b) { return a < b ? a : b; }
static inline int max_int(int a, int b) { return a > b ? a : b; }

static inline Vec3 vec3(double x, double y, double z) {
    const Vec3 v = {x, y, z};
    return v;
}
static inline Vec3 add(Vec3 a, Vec3 b) { return vec3(a.x + b.x, a.y + b.y, a.z + b.z); }
static inline Vec3 sub(Vec3 a, Vec3 b) { return vec3(a.x - b.x, a.y - b.y, a.z - b.z); }
static inline Vec3 scale(Vec3 a, double s) { return vec3(a.x * s, a.y * s, a.z * s); }
static inline Vec3 add_scaled(Vec3 a, Vec3 b, double s) { return add(a, scale(b, s)); }
static inline Vec3 mix(Vec3 a, Vec3 b, double t) { return add_scaled(a, sub(b, a), t); }
static inline double dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static inline Vec3 cross(Vec3 a, Vec3 b) {
    return vec3(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}
static inline double norm(Vec3 a) { return sqrt(dot(a, a)); }
static inline double distance(Vec3 a, Vec3 b) { return norm(sub(a, b)); }
static inline double component(Vec3 a, int axis) { return axis == 0 ? a.x : axis == 1 ? a.y : a.z; }

static inline double parameter(Vec2 at, int direction) { return direction ? at.v : at.u; }

// The zero vector stays zero.
static inline Vec3 unit(Vec3 a) {
    const double length = norm(a);
    return length > 0 ? scale(a, 1 / length) : a;
}

// Components below `limit` become zero.
static inline Vec3 without_round_off(Vec3 v, double limit) {
    return vec3(fabs(v.x) < limit ? 0 : v.x, fabs(v.y) < limit ? 0 : v.y, fabs(v.z) < limit ? 0 : v.z);
}

// The part of `a` that is square to the unit vector `axis`.
static inline Vec3 reject(Vec3 a, Vec3 axis) { return add_scaled(a, axis, -dot(a, axis)); }

static inline double angle_between(Vec3 a, Vec3 b) { return atan2(norm(cross(a, b)), dot(a, b)); }

// The value that differs from `value` by whole periods and lies nearest to `near`.
static inline double unwrap(double value, double near, double period) {
    return period > 0 ? value + period * round((near - value) / period) : value;
}

// Of an arc that turns by a small angle over this length.
static inline double arc_sag(double length, double turn) { return length * turn / 8; }

static inline double segment_distance(Vec3 p, Vec3 a, Vec3 b) {
    const Vec3 along = sub(b, a);
    const double squared = dot(along, along);
    return distance(p, squared > 0 ? add_scaled(a, along, clamp(dot(sub(p, a), along) / squared, 0, 1)) : a);
}

static inline Frame frame_with(Vec3 origin, Vec3 z, Vec3 towards_x) {
    const Vec3 x = unit(reject(unit(reject(towards_x, z)), z));
    const Frame frame = {origin, x, cross(z, x), z};
    return frame;
}

static inline Frame frame_about(Vec3 origin, Vec3 z) {
    return frame_with(origin, z, fabs(z.x) < 0.8 ? vec3(1, 0, 0) : vec3(0, 1, 0));
}

static inline Vec3 frame_direction(const Frame *f, Vec3 local) {
    return add_scaled(add_scaled(scale(f->x, local.x), f->y, local.y), f->z, local.z);
}
static inline Vec3 frame_point(const Frame *f, Vec3 local) { return add(f->origin, frame_direction(f, local)); }
static inline Vec3 frame_local(const Frame *f, Vec3 point) {
    const Vec3 d = sub(point, f->origin);
    return vec3(dot(d, f->x), dot(d, f->y), dot(d, f->z));
}

static inline Box box_empty(void) {
    const Box box = {vec3(INFINITY, INFINITY, INFINITY), vec3(-INFINITY, -INFINITY, -INFINITY)};
    return box;
}
static inline void box_include(Box *box, Vec3 p) {
    box->low = vec3(lesser(box->low.x, p.x), lesser(box->low.y, p.y), lesser(box->low.z, p.z));
    box->high = vec3(greater(box->high.x, p.x), greater(box->high.y, p.y), greater(box->high.z, p.z));
}
static inline Vec3 box_centre(Box box) { return mix(box.low, box.high, 0.5); }
static inline Box box_widened(Box box, double margin) {
    const Box wider = {sub(box.low, vec3(margin, margin, margin)), add(box.high, vec3(margin, margin, margin))};
    return wider;
}
static inline bool boxes_overlap(const Box *a, const Box *b) {
    return a->low.x <= b->high.x && b->low.x <= a->high.x && a->low.y <= b->high.y && b->low.y <= a->high.y &&
           a->low.z <= b->high.z && b->low.z <= a->high.z;
}
static inline double box_diagonal(const Box *box) { return distance(box->low, box->high); }
static inline Vec3 box_nearest(const Box *box, Vec3 p) {
    return vec3(clamp(p.x, box->low.x, box->high.x), clamp(p.y, box->low.y, box->high.y),
                clamp(p.z, box->low.z, box->high.z));
}
static inline double box_distance(const Box *box, Vec3 p) { return distance(p, box_nearest(box, p)); }
