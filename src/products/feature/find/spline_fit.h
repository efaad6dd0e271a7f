// Splines for sketches and paths.
#pragma once

#include "products/feature/recipe/recipe.h"

double polyline_length(Places line);
// Points along a line, from its first to its last: at equal distances, or closer at the tips if it is closed.
Places polyline_divide(Arena *arena, Places line, int steps);
// The spline of so many steps along a dense line. One whose ends are the same point closes smoothly.
Segment spline_along(Arena *arena, Places line, int steps);
// About the fewest steps that keep that spline within `slack` of the line.
int steps_needed(Arena *scratch, Places line, double slack);
