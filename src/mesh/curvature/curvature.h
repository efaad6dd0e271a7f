// Principal curvatures and directions of each facet, from the bends along its smooth borders (the normal cycle of
// Cohen-Steiner and Morvan 2003). It needs no inner vertex, which a sparse mesh often lacks.
#pragma once

#include "mesh/segment/patches.h"

typedef struct {
    float most, least; // by magnitude; positive where convex
    float along[3];    // the direction of least curvature: a cylinder's or a cone's ruling
} Curvature;

static inline Vec3 ruling_of(const Curvature *c) { return vec3(c->along[0], c->along[1], c->along[2]); }

// From how the surface bends about the x and the y axis of a tangent frame.
Curvature principal_curvatures(const Frame *frame, double xx, double xy, double yy);

// One for each facet.
Curvature *estimate_curvature(Run *run, const Mesh *mesh, const Patches *patches);
