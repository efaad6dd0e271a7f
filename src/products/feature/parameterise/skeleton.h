// A history as a linear system. All angles stay as they are, so the ways in which its numbers can change together are
// those that some linear equations leave: this line stays tangent to that arc, this face in the plane of that one.
#pragma once

#include "products/feature/find/find.h"
#include "products/feature/parameterise/form.h"

typedef enum { DATUM_FLAT, DATUM_ROUND, DATUM_CORNER } DatumKind;

// A plane, a cylinder or a straight edge of a feature's tool.
typedef struct {
    DatumKind kind;
    Vec3 direction; // its normal, its axis or its own
    Spot at;
    Form radius; // of a round
    Form lean;   // of a flat: while this is not tied, it may turn
    Box box;     // where it is
    int feature;
    bool polygon; // the round is the one inside a regular polygon
    bool slides;  // the corner lies on an arc, at no fixed angle
    // What the part shows of it.
    double area, wrap;
    bool concave;
} Datum;

// A number of a feature.
typedef struct {
    const double *number;
    Form form;
    int feature;
} Slot;

// The line or the circle that a segment of a sketch lies on.
typedef struct {
    bool round;
    Spot at; // a point of the line, or the centre
    Vec3 normal;
    Form radius;
} Carrier;

// A corner where an arc meets another segment at an angle. Its forms are right to first order only.
typedef struct {
    Vec3 *point;
    int feature;
    Spot spot;
    Carrier sides[2];
} Crossing;

typedef struct {
    Arena *arena;
    History *history;
    Parts parts;
    double near, size;
    Elimination system;
    bool monotone; // a datum keeps its place in the order of all, not only among those near it
    LIST(Slot) slots;
    LIST(Datum) datums;
    LIST(Crossing) crossings;
    LIST(Form) bends; // the radii of the arcs of revolutions
} Skeleton;

static inline Form unknown(Skeleton *skeleton, double value) {
    return (Form){value, elimination_unknown(&skeleton->system, false)};
}
// From here on it stays as it is, if it was still free.
static inline void hold(Skeleton *skeleton, Form form) { elimination_impose(&skeleton->system, form.change); }
static inline void tie(Skeleton *skeleton, Form a, Form b) { hold(skeleton, form_plus(skeleton->arena, a, b, -1)); }
static inline Form bind_number(Skeleton *skeleton, int feature, const double *number, Form form) {
    PUSH(skeleton->arena, skeleton->slots, (Slot){number, form, feature});
    return form;
}
static inline void bind_point(Skeleton *skeleton, int feature, Vec3 *point, Spot spot) {
    bind_number(skeleton, feature, &point->x, spot.at[0]);
    bind_number(skeleton, feature, &point->y, spot.at[1]);
    bind_number(skeleton, feature, &point->z, spot.at[2]);
}
// A number that has no slot is fixed.
static inline Form form_of(const Skeleton *skeleton, const double *number) {
    EACH (slot, skeleton->slots)
        if (slot->number == number) return slot->form;
    return fixed(*number);
}

// Directions that differ by less are the same. The search has squared them up.
static const double SAME_ANGLE = 1e-6;
static inline bool are_parallel(Vec3 a, Vec3 b) { return norm(cross(a, b)) < SAME_ANGLE; }
static inline bool are_square(Vec3 a, Vec3 b) { return fabs(dot(a, b)) < SAME_ANGLE; }
static inline bool is_principal(Vec3 d) { return fabs(d.x * d.y) + fabs(d.y * d.z) + fabs(d.z * d.x) < SAME_ANGLE; }
// From the axis of a round or a corner.
static inline Vec3 offset_from(const Datum *datum, Vec3 point) {
    return reject(sub(point, spot_value(datum->at)), datum->direction);
}
static inline bool are_coaxial(const Skeleton *skeleton, const Datum *a, const Datum *b) {
    return a->kind == DATUM_ROUND && b->kind == DATUM_ROUND && are_parallel(a->direction, b->direction) &&
           norm(offset_from(a, spot_value(b->at))) < skeleton->near;
}
static inline bool is_whole(const Datum *round) { return round->wrap > LEAST_WRAP; }
