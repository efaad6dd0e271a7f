// Whether the edges of a face keep clear of each other.
#pragma once

#include "model/model.h"

// True if they stay `clearance` times their gaps apart but where they meet, and no two meet in a cusp.
bool has_room(Arena *scratch, const Shell *shell, const Face *face, double clearance);
