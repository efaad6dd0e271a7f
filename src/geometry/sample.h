// Splines that stand in for any smooth curve or surface, on its own parameters.
#pragma once

#include "base/run.h"
#include "geometry/sheet.h"

typedef struct {
    Vec3 (*point)(const void *context, Vec2 at); // a curve has only u
    const void *context;
    Vec2 low, high;
    double accuracy; // sought, but not reached at a kink
    int least_steps; // along each parameter; 0 for as few as will do
} Original;

// Each passes through the ends or corners of the original. Where that is linear, the spline may be so too.
Spline spline_sample(Run *run, const Original *original);
const Sheet *sheet_sample(Run *run, const Original *original);
// Without landmarks. It leaves much memory taken.
Sheet bare_sample(Arena *scratch, const Original *original);
