// The forms of one outline of a sketch, tied so that it keeps its angles and its tangents.
#pragma once

#include "products/feature/parameterise/skeleton.h"

typedef struct {
    Carrier carrier;
    Form lean;   // of a line: how far it has turned, unless that is tied already
    Spot to;     // its end; a circle has none
    bool slides; // that end is a crossing
    Box box;
    SegmentKind kind; // a rectangle comes as four lines
} Side;

typedef struct {
    LIST(Side) sides;
    Carrier polygon; // round, if the sides are a regular polygon: the circle inside it
} Sides;

// In the coordinates of the sketch.
Sides sides_of(Skeleton *skeleton, int feature, Contour *contour);
