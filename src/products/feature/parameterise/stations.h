// The places of the datums along a direction, and which of them move together.
#pragma once

#include "products/feature/parameterise/skeleton.h"

// The two ends of the part along a coordinate axis.
typedef struct {
    bool found, flat; // both ends are
    Form ends[2];
} Extent;

Extent extent_along(const Skeleton *skeleton, int axis);
// What is in line stays so, and what lies symmetrically.
void tie_aligned(Skeleton *skeleton);
// Settles all that is still free: each datum keeps its distance from the nearest one, so the widest gap takes up a
// change.
void anchor_rest(Skeleton *skeleton);
