// The frame that a part has by itself, wherever it lies. docs/drawings.md gives the rules.
#pragma once

#include "geometry/surface.h"
#include "products/align/datums.h"
#include "products/align/skin.h"

// What the choice needs to know of a face or a primitive.
typedef struct {
    const Surface *surface;
    bool reversed;
    double area;
} Landmark;

typedef LIST(Landmark) Landmarks;

Frame own_frame(Arena *arena, Landmarks landmarks, const Skin *skin, Likeness likeness);
