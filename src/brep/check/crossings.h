// Where faces pass through each other. Faces that only touch do not.
#pragma once

#include "base/run.h"
#include "model/locator.h"

typedef struct {
    int face, other; // of the first shell and of the second
    Vec3 at;
} Crossing;

typedef LIST(Crossing) Crossings;

// The places at which an edge or a curved face of one shell passes through a face of another, or of the same, by more
// than their gaps and the tolerance.
Crossings find_crossings(Run *run, const Locator *one, const Locator *other, double tolerance);
