// A learnt move takes all that it may. These passes leave it what it needs.
#pragma once

#include "products/feature/find/search.h"

// Shrinks each move to what is needed of it, and drops those whose work another can do.
Moves tidy_moves(Search *search, Moves moves);
// Has the moves take in new samples. False if they cannot.
bool mend_moves(Search *search, Moves *moves);
// A copy in which cuts are trims where they can be, and extrusions start on a face and go through where they can.
Moves finish_moves(Search *search, Moves moves);
