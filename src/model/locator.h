// Finds the point of a shell that is nearest to another: on a face as its wires trim it, or on an edge.
#pragma once

#include "model/outline.h"

typedef LIST(Vec3) Samples;

typedef struct {
    const Shell *shell;
    Outline *outlines; // of each face
    Samples *samples;  // inside each face
    Box *boxes;        // around each face
    EdgeSides *sides;
    BoxTree faces, steps;
} Locator;

// The faces share about `samples` points by their areas, and each gets a few.
const Locator *locator_build(Arena *arena, const Shell *shell, int samples);

typedef struct {
    int face;
    double distance; // positive outside the material
} Footing;

// `likely` is the face to try first. The search ends at any point that is within `enough`.
Footing locate(const Locator *locator, Vec3 point, int likely, double enough);
