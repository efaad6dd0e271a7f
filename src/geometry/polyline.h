// The smooth curve that a chain of a mesh's edges stands for.
#pragma once

#include "base/arena.h"
#include "base/vec.h"

typedef LIST(Vec3) Points;

// The unit tangent at each point. A closed polyline ends with its first point again.
void polyline_tangents(const Vec3 *points, int count, bool closed, Vec3 *tangents);

// On the cubic that leaves and arrives along these unit tangents. It is nearly a circle where that is possible.
Vec3 arc_point(Vec3 from, Vec3 leaving, Vec3 to, Vec3 arriving, double share, Vec3 *tangent);
