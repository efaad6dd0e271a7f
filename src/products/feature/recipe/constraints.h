// The constraints of a sketch: the relations that its expressions keep true, and then as many dimensions as settle it.
// None follows from the others, so a sketcher takes them as they are.
#pragma once

#include "products/feature/recipe/recipe.h"

typedef enum {
    CONSTRAINT_TANGENT, // where the first segment ends and the second starts
    CONSTRAINT_HORIZONTAL,
    CONSTRAINT_VERTICAL,
    CONSTRAINT_SQUARE,
    CONSTRAINT_PARALLEL,
    CONSTRAINT_CONCENTRIC,
    CONSTRAINT_EQUAL,       // in length or in radius
    CONSTRAINT_SYMMETRIC_X, // about the x axis: the centres of arcs and circles, or the ends of lines
    CONSTRAINT_SYMMETRIC_Y,
    CONSTRAINT_ENDS_ON_CIRCLE, // of an arc; it holds by itself, so no sketch lists it
    CONSTRAINT_RADIUS,         // this and the rest are dimensions
    CONSTRAINT_DIAMETER,
    CONSTRAINT_CENTRE_X,
    CONSTRAINT_CENTRE_Y,
    CONSTRAINT_END_X,
    CONSTRAINT_END_Y,
    CONSTRAINT_KINDS
} ConstraintKind;

extern const char *const CONSTRAINT_WORDS[CONSTRAINT_KINDS];

typedef struct {
    ConstraintKind kind;
    int segments[2]; // counted through the whole sketch from 0; the second may be -1
    const char *is;  // the expression of a dimension
} Constraint;

typedef LIST(Constraint) Constraints;

// A rectangle and a spline get none: their own numbers settle them.
Constraints sketch_constraints(Arena *arena, const History *history, const Sketch *sketch);
