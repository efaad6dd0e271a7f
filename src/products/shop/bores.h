// The walls of holes: sets of faces that surround an axis, and run along it.
#pragma once

#include "base/run.h"
#include "model/locator.h"
#include "products/shop/hole.h"

typedef struct {
    HoleKind kind;
    Frame axis;
    double radius;  // of the circle that touches the walls
    double length;  // of a slot
    double ends[2]; // the lowest and the highest z of the walls
    Ints faces;
    const Thread *thread;
} Bore;

typedef LIST(Bore) Bores;

// Lengths that differ by less than `near` are equal.
Bores find_bores(Arena *arena, const Locator *locator, double near);

// Whether a surface of revolution turns about this axis.
bool is_coaxial(const Frame *axis, const Frame *other, double near);
// The lowest (u) and the highest (v) z of a face's edges in a frame.
Vec2 face_heights(const Shell *shell, const Face *face, const Frame *frame);

static inline int face_across(const Locator *locator, const Coedge *use, int face) {
    const int *sides = locator->sides[use->edge];
    return sides[sides[0] == face];
}
