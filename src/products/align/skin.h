// A part's surface as weighted points, for what its faces leave undecided.
#pragma once

#include "base/algebra.h"
#include "mesh/bodies.h"

typedef struct {
    Vec3 at;
    double area;
} SkinPoint;

typedef struct {
    LIST(SkinPoint) points;
    const Body *bodies;
    int body_count;
    Vec3 centre;
    Eigen3 axes;   // of the scatter about the centre
    double radius; // the root of the mean square distance from the centre
} Skin;

Skin skin_of(Arena *arena, const Body *bodies, int count);
// How far it reaches from its centre in a direction.
double skin_reach(const Skin *skin, Vec3 direction);
// A figure that two frames share only if the part looks the same from both. Their origins do not matter.
double skin_signature(const Skin *skin, const Frame *frame);
