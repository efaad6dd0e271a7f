#pragma once

#include "recognise/scan/labeller.h"

typedef enum {
    MEND_TURN,     // a short border comes to run between the zones at its ends
    MEND_GROW,     // a new zone grows on the border
    MEND_MERGE,    // the two zones become one
    MEND_MEET,     // the surface of the first moves to the second
    MEND_DISSOLVE, // the first goes to its neighbours
    MEND_FREE,     // or becomes free-form
    MEND_KINDS,
} MendKind;

typedef struct {
    MendKind kind;
    int vertices[2]; // neighbours in two zones
} Mend;

static inline bool is_of_one(MendKind kind) { return kind == MEND_DISSOLVE || kind == MEND_FREE; }

// A trial's step. False if it cannot be made there.
bool try_mend(Labeller *l, Mend mend);
// A face that stands mostly in a free-form area is a tile of it, and would leave only winding strips to either side.
void spread_free_areas(Labeller *l);
// Makes each patchwork one free-form area. On a warped scan a slight kink says nothing, and they stay.
void free_tiles(Labeller *l);
