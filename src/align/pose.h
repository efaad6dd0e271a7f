// The frame that a part has by itself, wherever it lies. docs/drawings.md gives the rules.
#pragma once

#include "align/datums.h"
#include "align/skin.h"
#include "geometry/surface.h"

// What the choice needs to know of a face or a primitive.
typedef struct {
    const Surface *surface;
    bool reversed;
    double area;
} Landmark;

typedef LIST(Landmark) Landmarks;

Frame own_frame(Arena *arena, Landmarks landmarks, const Skin *skin, Likeness likeness);
