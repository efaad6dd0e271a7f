// The cells into which lines divide the xy plane, by GEOS.
#pragma once

#include "base/run.h"
#include "products/drawing/loops.h"

typedef struct {
    Sides sides;      // each has its owner, a cell, on its left
    LIST(Vec3) inner; // a point in each cell
} Overlay;

// The result is in the scratch memory. Crossings and ends are rounded to multiples of `grid`, so that lines which
// nearly meet do.
Status overlay_lines(Run *run, Sides lines, double grid, Overlay *overlay);
