// Tells a scan from a CAD export, and measures how its points scatter.
#pragma once

#include "base/config.h"
#include "mesh/mesh.h"

// All zero for a mesh that is no scan.
typedef struct {
    double noise;   // the standard deviation of a point from its surface
    double drift;   // the same for the mean of a point and its neighbours: less, unless they err alike
    double spacing; // the side of the square that each point stands for
    double warp;    // the standard deviation of whole areas from their faces; 0 until it is measured
} Grain;

// A scanner that rounds edges makes neighbouring points err alike too.
bool is_smoothed(Grain grain);

// `precision` is how far rounding may have moved a point.
Grain measure_grain(Arena *scratch, const Mesh *mesh, double precision, ScanMode mode);
