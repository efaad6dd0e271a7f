// The free-form areas of a scan, made smooth enough for a few faces to cover them.
#pragma once

#include "regions/regions.h"

// They run smoothly into the primitives around them, except at the vertices that are `creased`. None
// moves farther off the area than `leash`.
void fair_free_areas(Arena *scratch, const Regions *regions, const bool *creased, double leash, Mesh *mesh);
