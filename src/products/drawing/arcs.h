// Contours of few lines and arcs in the xy plane, from many short arcs.
#pragma once

#include "geometry/polyline.h"
#include "products/drawing/dxf.h"

// Whether the arc through the first, the middle and the last of some points passes through them all.
bool is_one_arc(const Vec3 *points, int count);

// `points` are the start and the middle of each arc, and then the end of the last.
Contour join_arcs(Arena *arena, Points points, bool closed);
