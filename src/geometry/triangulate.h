#pragma once

#include "base/arena.h"
#include "base/vec.h"

// Twice the vector area.
Vec3 polygon_normal(const Vec3 *corners, int count);

// Cuts a polygon into count - 2 triangles by clipping ears, and returns three corner numbers for each.
int *triangulate_polygon(Arena *arena, const Vec3 *corners, int count);
