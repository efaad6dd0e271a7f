// Learns the list of moves.
#pragma once

#include "products/feature/find/search.h"

// Each gives another list.
typedef struct {
    double cut_weight; // what a face is worth if a cut makes it, and not an addition
    int seed;          // unless it is 0, it shakes the worth of each move
} Bias;

// In the order of modelling.
Moves learn_moves(Search *search, Bias bias);
