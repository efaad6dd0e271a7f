// How far some triangles go round a surface.
#pragma once

#include "geometry/surface.h"
#include "mesh/mesh.h"

// Angles that no triangle covers.
typedef struct {
    double from, to; // they are equal if there are none
} Uncovered;

// Whether a point lies on the axis, where the angle u means nothing.
typedef bool AxisTest(const void *context, Vec3 point);

// The widest such range of u (direction 0) or v (1). Leaves memory taken from `scratch`.
Uncovered widest_uncovered(Arena *scratch, const Mesh *mesh, Ints triangles, const Surface *surface, int direction,
                           AxisTest *is_on_axis, const void *context);
