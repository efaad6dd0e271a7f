// Principal curvatures and directions of each facet, from the bends along its smooth borders (the normal cycle of
// Cohen-Steiner and Morvan 2003). It needs no inner vertex, which a sparse mesh often lacks.
#pragma once

#include "mesh/segment/patches.h"

typedef struct {
    double most, least; // by magnitude; positive where convex
    Vec3 along;         // the direction of least curvature: a cylinder's or a cone's ruling
} Curvature;

// From how the surface bends about the x and the y axis of a tangent frame.
Curvature principal_curvatures(const Frame *frame, double xx, double xy, double yy);

// One for each facet.
Curvature *estimate_curvature(Run *run, const Mesh *mesh, const Patches *patches);
