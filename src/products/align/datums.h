// The directions, planes and axes of a part, each weighed by the area of the faces that share it.
#pragma once

#include "geometry/surface.h"

// Equal datums have equal members. So a bare direction has the point zero, and a plane or an axis has the point of it
// that is nearest to the part's centre, as seen from there.
typedef struct {
    Vec3 direction, point;
    double weight;
} Datum;

typedef LIST(Datum) Datums;

// What counts as equal.
typedef struct {
    double length; // between points
    double share;  // of weights
} Likeness;

// Directions within this angle are one. Design intent has made most of them exactly so.
static const double SAME_DIRECTION = 0.25 * DEGREE;

static inline bool is_along(Vec3 a, Vec3 b) { return norm(cross(a, b)) < SAME_DIRECTION; }

// Joins equal datums. Each lies where its heaviest member does. Unless they are `sided`, opposite directions are equal.
Datums joined_datums(Arena *arena, Datums all, bool sided, double length);
// The heaviest of those, with all that are as heavy.
Datums heaviest_datums(Arena *arena, Datums all, bool sided, Likeness likeness);
