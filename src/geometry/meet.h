// Where surfaces meet.
#pragma once

#include "geometry/surface.h"

// The point nearest to all the surfaces, sought from `start` and no farther than `reach` from it. Where they are
// tangent their crossing is ill-posed, so the point moves only in the directions that bring it markedly closer.
Vec3 surfaces_meet(const Surface *const *surfaces, int count, Vec3 start, double reach);

// The centre of a ball that touches two surfaces which cross: the point near `start` with these signed distances.
Vec3 ball_between(const Surface *const surfaces[2], const double distances[2], Vec3 start);

// A place where two surfaces have one normal.
typedef struct {
    Vec3 point;  // on the first
    Vec3 across; // the direction in which they part fastest
    double gap;
} Touch;

// The one that is reached from `start` across the border. False if there is none within `reach`.
bool surfaces_touch(const Surface *a, const Surface *b, Vec3 start, double reach, Touch *touch);
