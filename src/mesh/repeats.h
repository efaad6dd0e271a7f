// Finds the bodies that are an earlier one, turned and moved. A mirror image is another body.
#pragma once

#include "mesh/bodies.h"

typedef struct {
    int original;     // which repeats no other; -1 if there is none
    Frame placement;  // where the coordinate frame goes, as the original moves here
    double deviation; // the largest distance of a vertex from its place
    int *triangles;   // for each triangle of the original, the one here
} Repeat;

// One for each body. Those with or in a cavity, and those that are `single`, stand for themselves alone.
Repeat *find_repeats(Run *run, const Bodies *bodies, const bool *single);
