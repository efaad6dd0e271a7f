// Design intent: faces that are parallel, square, coaxial, coplanar, tangent or of equal radius become exactly so, and
// dimensions become the round numbers that were typed. Each step is kept only while the vertices stay within their
// noise. The best-known faces go first, and the others are refitted to what those have established.
#pragma once

#include "regions/regions.h"

void apply_intent(Run *run, const Mesh *mesh, Scale scale, Grain grain, const IntentConfig *config, Regions *regions);
