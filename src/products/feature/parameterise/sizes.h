// Chooses the sizes that become parameters, the most telling first.
#pragma once

#include "products/feature/parameterise/skeleton.h"
#include "products/feature/parameterise/walls.h"

typedef struct {
    const char *stem; // of its name
    double value;
    int unknown;         // the given one that is its change; -1 for a count
    const double *count; // the number of a pattern that it is, or NULL
    int feature;         // that pattern
    bool overall;
} Size;

typedef LIST(Size) Sizes;

// Ties the skeleton as it goes, until nothing but the sizes is free. It takes none that is like a barred one, and
// without `walls` only the overall sizes. A `guide` is the same skeleton settled so: what changes there with an overall
// size is left to do that.
Sizes choose_sizes(Skeleton *skeleton, const Walls *walls, Skeleton *guide, Sizes barred);
bool is_same_size(const Size *a, const Size *b);
