// Where surfaces meet.
#pragma once

#include "geometry/surface.h"

// The point nearest to all the surfaces, sought from `start` and no farther than `reach` from it. Where they are
// tangent their crossing is ill-posed, so the point moves only in the directions that bring it markedly closer.
Vec3 surfaces_meet(const Surface *const *surfaces, int count, Vec3 start, double reach);
