// Holes: through or blind, plain, counterbored or countersunk.
#pragma once

#include "products/feature/find/search.h"

// Settles the faces that they explain.
void settle_holes(Search *search);
bool in_hole(Arena *scratch, const Feature *hole, Vec3 point, double slack);
