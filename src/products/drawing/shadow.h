// A shell as it is seen along z: the cells between its outlines, and what lies in front and behind in each.
#pragma once

#include "base/box_tree.h"
#include "products/drawing/contour.h"
#include "products/drawing/overlay.h"
#include "products/drawing/view.h"

// A wall may lean by this much, and so may a floor. A draft for casting is a degree or more.
static const double LEAN = 0.5 * DEGREE;

enum { BACK, FRONT };

typedef struct {
    int faces[2]; // the one that is seen from the back and from the front; -1 if the view is clear
    double heights[2];
} Cell;

typedef struct {
    const View *view;
    Overlay overlay;
    const int *mates; // of its sides
    Cell *cells;
    Sides lines; // the sides of triangles that bound the cells, each owned by its guide
    LIST(Guide) guides;
    BoxTree tree; // of those lines
} Shadow;

static inline bool is_floor(const Face *face, Vec3 view) {
    return face->surface.kind == SURFACE_PLANE && norm(cross(face->surface.frame.z, view)) < LEAN;
}

// The shadow is in the scratch memory.
Status cast_shadow(Run *run, const View *view, Shadow *shadow);
// For each of `count` groups of cells, the loops around it. A cell of the group -1 is in none.
Loops *shadow_borders(Arena *arena, const Shadow *shadow, const int *group_of, int count);
Contour shadow_contour(Arena *arena, const Shadow *shadow, Sides loop);
