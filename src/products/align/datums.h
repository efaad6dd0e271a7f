// The directions, planes and axes of a part, each weighed by the area of the faces that share it.
#pragma once

#include "base/arena.h"
#include "base/vec.h"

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

// Joins equal datums, and gives the heaviest, with all that are as heavy. Each lies where its heaviest member does.
// Unless they are `sided`, opposite directions are equal.
Datums heaviest_datums(Arena *arena, Datums all, bool sided, Likeness likeness);
