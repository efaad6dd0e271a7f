// Holes: through or blind, plain, counterbored or countersunk.
#pragma once

#include "products/feature/find/search.h"

// A plain through hole can be a circle in a sketch as well, and then takes no feature.
typedef enum { HOLES_ALL, HOLES_SHAPED, HOLES_NONE } HoleChoice;

// Settles the faces that they explain.
void settle_holes(Search *search, HoleChoice choice);
bool in_hole(Arena *scratch, const Feature *hole, Vec3 point, double slack);
