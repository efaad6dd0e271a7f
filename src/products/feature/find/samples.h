// The points that a history must get right.
#pragma once

#include "products/feature/find/search.h"

// Needs the charts and the tools.
void take_samples(Search *search);
// Points around the edges and corners, where tools that do not quite meet leave slivers.
Samples edge_probes(Arena *arena, const Part *part);
// Looks among the probes and along the borders of the moves for points that they get wrong, and adds those. Returns how
// many.
int probe_moves(Search *search, Moves moves);
// Adds points on both sides of where a replay has missed the part. Returns how many the moves get wrong.
int probe_misses(Search *search, Moves moves, const Findings *found);

// Whether the moves leave material at a point. `inside` is the answer where a tool is too rough to tell.
bool is_made(Moves moves, Vec3 point, bool inside);
bool move_holds_point(const Move *move, Vec3 point, bool inside);
static inline bool move_holds(const Search *search, const Move *move, int sample) {
    const Chart *chart = move->chart;
    if (move->tool) return move->tool->within.at[sample];
    if (!chart) return move_holds_point(move, search->samples.at[sample].point, false);
    const int slab = chart->slab_of.at[sample];
    return slab >= move->first && slab <= move->last && move->cells[chart->cell_of.at[sample]];
}
