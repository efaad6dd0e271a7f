// Scans of shapes that are given by their signed distance.
#pragma once

#include "support/solid.h"

typedef double Shape(Vec3 point);

typedef struct {
    double spacing;
    double noise;   // the standard deviation of each coordinate
    int smoothings; // after the noise is added, which rounds the edges too
} Scanner;

// The shape must lie within `reach` of the origin on every axis. The same call gives the same triangles.
Triangles scan_shape(Arena *arena, Shape *shape, Vec3 reach, Scanner scanner);

// About the origin, with every edge filleted by `radius`.
double block_distance(Vec3 point, Vec3 half, double radius);
// A plate of 40 x 24 x 10 about the origin, with a bore of radius 5 along z.
double bored_plate(Vec3 point);
