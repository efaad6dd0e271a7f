// Why a face must not be written as it is.
#pragma once

#include <stdbool.h>

typedef enum {
    FAULT_NONE,
    FAULT_OPEN_WIRE,
    FAULT_STRAYS,
    FAULT_AREA,
    FAULT_GAP,
    FAULT_INVALID,
    FAULT_UNREADABLE,
    FAULT_NO_TILES,
    FAULT_FOLDED,
    FAULT_CROSSING,
} Fault;

// As a clause about the face.
const char *fault_text(Fault fault);

// Whether simpler edges may mend it. Any other lies in the surface.
static inline bool is_of_edges(Fault fault) { return fault != FAULT_FOLDED && fault != FAULT_CROSSING; }
