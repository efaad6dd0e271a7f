// A shell in the frame of a drawing, with its faces cut into triangles.
#pragma once

#include "exchange/kernel/kernel.h"

typedef struct {
    Shell shell;
    Tessellation tiles;
    Box box;
    double sag; // of the triangles
} View;

// The view is in the scratch memory. Fails if a face gives no triangles, since the drawing would then have a gap.
Status view_shell(Run *run, const Shell *shell, const Frame *frame, View *view);

// Corner 3t + k is the k-th of triangle t.
static inline Vec3 view_corner(const View *view, int corner) { return view->tiles.points[view->tiles.corners[corner]]; }
static inline int next_corner(int corner) { return corner % 3 == 2 ? corner - 2 : corner + 1; }
