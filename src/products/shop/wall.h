// The thickness that most of a part has.
#pragma once

#include "base/groups.h"
#include "model/locator.h"

// How thick the material is under some area of the faces.
typedef struct {
    double thickness, area;
} Sounding;

typedef LIST(Sounding) Soundings;

// Sounds the shells of one solid, about once for each `spacing` of area. Only the soundings that end on a parallel
// face are kept.
Soundings sound_walls(Arena *arena, Arena *scratch, const Locator *const *shells, int count, double spacing);
// The thickness that most of the area has, to within `near`.
Sounding commonest_wall(Arena *scratch, Soundings soundings, double near);
