// How the faces of a shell meet along its edges.
#pragma once

#include "model/model.h"

typedef struct {
    const Edge *edge;
    int faces[2];
    double least, most; // of the angle between the faces' normals, along the edge
} Join;

typedef LIST(Join) Joins;

// Seams and openings are none.
Joins find_joins(Arena *arena, const Shell *shell);
