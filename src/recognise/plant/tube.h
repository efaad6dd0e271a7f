// The pipe runs of a plant model: open tubes that are meshed ring by ring, with as few as six sides. They are too
// coarse for curvature, and are known by their topology (Toledo et al., "Reverse Engineering for Industrial-Plant CAD
// Models", 2008).
#pragma once

#include "base/run.h"
#include "geometry/curve.h"
#include "geometry/surface.h"
#include "mesh/mesh.h"

// A straight, a reducer, an elbow, a dome or a flange: the bands from one ring to a later one.
typedef struct {
    // From its first ring. For an eccentric cone it is a cone with only the frame and the radius of that ring.
    Surface surface;
    bool eccentric;
    bool reversed; // the triangles face against the surface's normal
    int first, last;
    double sweep; // of an elbow, about its axis
    int triangles;
    double deviation;
} Fitting;

typedef struct {
    int sides;
    LIST(Curve) rings; // the first triangle of each band sees them run forwards; the last has no radius at a closed end
    LIST(Fitting) fittings;
    double slack; // within which its rings are known
} Tube;

// False unless the whole body is one tube. A profile that curves is left to the general fit, if that accepts facets of
// `max_facet_angle` radians. All memory comes from `arena`.
bool recognise_tube(Arena *arena, const Mesh *mesh, double tolerance, double max_facet_angle, Tube *tube);
