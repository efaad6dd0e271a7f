// Measurements of a shell along a direction, on its true surfaces as their wires trim them.
#pragma once

#include "model/locator.h"

// Where a ray first meets a face. `face` is -1 if it meets none within `limit`. `direction` is a unit vector.
Footing probe_ray(const Locator *locator, Vec3 from, Vec3 direction, double limit);

// The greatest dot product with `direction` of a point of an edge, which is not degenerate, and of the whole shell.
double edge_reach(const Edge *edge, Vec3 direction);
double probe_reach(const Locator *locator, Vec3 direction);
