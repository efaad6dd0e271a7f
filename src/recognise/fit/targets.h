// What the user's hints point at, and whether they have come true.
#pragma once

#include "regions/regions.h"

// Gives each hint to the body that it is nearest to. Sets `*unmet` if one is near none.
PlacedHints *place_hints(Run *run, const Bodies *bodies, const Config *config, const char **unmet);
// Why one of them does not hold, or NULL.
const char *unmet_hint(Arena *arena, PlacedHints hints, const Regions *regions);
