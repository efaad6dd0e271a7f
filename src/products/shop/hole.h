// One row of the hole table. docs/holes.md describes it.
#pragma once

#include "model/thread.h"

typedef enum { HOLE_ROUND, HOLE_PARTIAL, HOLE_SLOT, HOLE_NUT_TRAP, HOLE_HEXAGON } HoleKind;

// All zero if there is none.
typedef struct {
    double diameter, angle;
} Countersink;

typedef struct {
    double diameter, depth;
} Counterbore;

typedef struct {
    HoleKind kind;
    int shell;
    Frame frame;     // at the middle of its mouth, with z into the material; x runs along a slot or to a corner
    double diameter; // also the width of a slot, and that of a nut trap across its flats
    double length;   // of a slot, from end to end
    double depth;    // from the mouth to where the full diameter ends, or to the far mouth
    double wall;     // the part of the depth that has the diameter
    bool through;
    Counterbore counterbore;
    Countersink countersink, far_countersink;
    const Thread *thread; // or NULL
    Ints faces;           // of its shell
} Hole;

typedef LIST(Hole) Holes;

const char *hole_kind_name(HoleKind kind);
// The nut that fits a hexagon of this width across its flats, such as "M3", or NULL.
const char *nut_size(double width);
// The screw or nut that it would suit, such as "M3 clearance", or NULL.
const char *hole_standard(Arena *arena, const Hole *hole);
// One line for people, in millimetres.
const char *hole_label(Arena *arena, const Hole *hole);
