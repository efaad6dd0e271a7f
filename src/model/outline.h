// The wires of a face in its surface's parameters, which tell the face from the rest of that surface.
#pragma once

#include "base/box_tree.h"
#include "model/model.h"

typedef struct {
    const Shell *shell;
    const Face *face;
    Box box; // x is u and y is v
    BoxTree steps;
} Outline;

Outline outline_build(Arena *arena, const Shell *shell, const Face *face);

// Whether the face holds the point of its surface at these parameters, or at those a period away.
bool outline_holds(const Outline *outline, Vec2 at);
// Whether the face, were it without this hole, would hold a point of its wire.
bool outline_holds_wire(const Outline *outline, const Wire *hole);

typedef LIST(Vec2) Places;

// Those that the face holds of `tries` places, which are spread evenly but in no rows, as a mesh's vertices may be.
Places outline_sample(Arena *arena, const Outline *outline, int tries);
