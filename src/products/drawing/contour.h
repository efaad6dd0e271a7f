// Triangles tell which curves a contour has, and in which order. Their true places come from the faces and edges, so
// that a line is a line and a circle has the designer's radius.
#pragma once

#include "products/drawing/dxf.h"
#include "products/drawing/loops.h"

// The faces are cut into triangles that lie within this share of the part's size.
static const double DRAWING_SAG = 1e-4;

typedef enum {
    GUIDE_SECTION,    // where a face crosses the xy plane
    GUIDE_SILHOUETTE, // where a face runs along z
    GUIDE_EDGE,
} GuideKind;

// The curve that a side stands for, as it is seen along z.
typedef struct {
    GuideKind kind;
    const Face *face;
    const Edge *edge;
} Guide;

// `guides` has one for each side of the loop. `sag` is how far the sides may lie from them.
Contour true_contour(Arena *arena, Sides loop, const Guide *guides, double sag);
