// The pairs of parallel or coaxial faces that look at each other through material, or through air.
#pragma once

#include "products/feature/find/find.h"

typedef struct {
    const PartFace *faces[2];
    bool solid;
    double area; // about that over which they face each other
} Wall;

typedef LIST(Wall) Walls;

Walls opposite_faces(Arena *arena, Parts parts);
