// Splines for sketches and paths.
#pragma once

#include "feature/recipe.h"

double polyline_length(Places line);
// Points at equal distances along a line, from its first point to its last.
Places polyline_divide(Arena *arena, Places line, int steps);
// The spline of so many steps along a dense line. One whose ends are the same point closes smoothly.
Segment spline_along(Arena *arena, Places line, int steps);
// About the fewest steps that keep that spline within `slack` of the line.
int steps_needed(Arena *scratch, Places line, double slack);
