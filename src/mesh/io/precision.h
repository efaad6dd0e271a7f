#pragma once

#include "base/arena.h"
#include "base/vec.h"

// How far rounding may have moved a point, told from the values alone: a file keeps no record of the formats that its
// numbers have passed through. Knows single precision, a fixed count of digits and a decimal grid.
double coordinate_precision(Arena *scratch, const Vec3 *points, Ints corners);
