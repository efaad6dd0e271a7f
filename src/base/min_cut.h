// The cheapest way to part the nodes of a graph into those inside and those outside.
#pragma once

#include "base/arena.h"

#include <stdbool.h>

typedef struct {
    int nodes[2];
    double costs[2]; // if only the first node is inside, and if only the second is. Their sum is not negative.
} Coupling;

typedef LIST(Coupling) Couplings;

// `costs` has for each node what it costs to be inside, which may be negative. Where it makes no difference, a node is
// outside.
bool *min_cut(Arena *arena, const double *costs, int count, Couplings couplings);
