// What a shop asks first of a part: how large it is, how thick, and which holes it has.
#pragma once

#include "mesh/bodies.h"
#include "model/locator.h"
#include "products/shop/hole.h"

typedef struct {
    double overall[3]; // the longest first
    Vec3 axes[3];      // along which those run
    Vec3 centre;       // of that box
    double wall;       // the thickness of much of the part, or 0 if it is a solid lump
    Holes holes;       // by body, kind, size and place
} Dimensions;

// The measuring of one model, solid by solid.
typedef struct Gauging Gauging;

Gauging *gauging_new(Run *run, const Model *model, Scale scale);
// Takes a solid with its cavities. Several may be measured at once.
void gauge_solid(Run *run, void *gauging, const Locator *const *shells, int count);
Dimensions gauging_result(Run *run, const Gauging *gauging);
