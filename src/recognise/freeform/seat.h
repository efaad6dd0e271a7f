// A sheet was fitted to vertices, and its edges were drawn through them afterwards. Between the vertices the two part.
// The edges are shared with the neighbours, so it is the sheet that gives way.
#pragma once

#include "geometry/surface.h"

typedef LIST(Vec3) Points;

static inline bool can_be_seated(const Surface *surface) {
    return surface->kind == SURFACE_SPLINE || surface->kind == SURFACE_EXTRUSION;
}

// The surface bent towards the points, which are those of its edges and its vertices. It is unchanged if none is much
// farther away than `accuracy`, or if no gentle bend helps. Its parameters stay what they were.
Surface seated_surface(Arena *arena, Arena *scratch, const Surface *surface, Points points, double accuracy);
