// The vertices of a scan that lie near its borders, as those are moved.
#pragma once

#include "regions/adjacency/graph.h"

// Where a free-form area meets a primitive at a sharp edge, carries it on over the rounding up to that primitive.
// Returns for each vertex whether it is on such an edge.
bool *extend_free_areas(Arena *scratch, const Graph *graph, const Regions *regions, double spacing, Mesh *mesh);
// Makes the inner vertices follow the borders, so that no triangle is left turned over, and puts one on each apex.
void relax_between_borders(Arena *scratch, const Graph *graph, const Regions *regions, double spacing,
                           const bool *creased, Mesh *mesh);
