// Where a mesh is still open after its repair.
#pragma once

#include "mesh/bodies.h"

// One closed run of edges that have a triangle on one side only.
typedef struct {
    int edges;
    double length;
    Box box;
} Opening;

typedef LIST(Opening) Openings;

// The longest first.
Openings find_openings(Run *run, const Bodies *bodies);
