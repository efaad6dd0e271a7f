// The open edges of a mesh under repair, before its half-edges are paired.
#pragma once

#include "base/point_tree.h"
#include "mesh/repair.h"

// A crack is slender: a vertex is no farther from its partner than this share of the open edges at hand.
static const double SLENDER = 0.2;

// The half-edges that have no partner, and their vertices.
typedef struct {
    Ints edges, vertices;
    double *shortest; // for each of `vertices`, its shortest open edge
    int *at_end;      // the place in `vertices` of the start of edges[e] is at 2 * e, and of its end at 2 * e + 1
    Groups ends;      // for each of `vertices`, its indices in `at_end`
    PointTree tree;   // over `vertices`
} Rim;

// Leaves out the open ends of pipes, unless they pair up vertex by vertex within `widest`. In the scratch memory.
Rim find_rim(Repair *repair, double widest);
