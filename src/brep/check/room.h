// Whether the edges of a face keep clear of each other.
#pragma once

#include "model/model.h"

// The greater tolerance of its two vertices.
static inline double end_tolerance(const Shell *shell, const Edge *edge) {
    return greater(shell->vertices.at[edge->start].tolerance, shell->vertices.at[edge->end].tolerance);
}

// Lines and circles that touch at one vertex, and nowhere else, to within rounding. The wire stage has parted them.
bool meet_in_plain_cusp(const Shell *shell, const Edge *a, const Edge *b);
// True if they stay `clearance` times their gaps apart but where they meet, and any cusp is plain.
bool has_room(Arena *scratch, const Shell *shell, const Face *face, double clearance);
