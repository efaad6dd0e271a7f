// The adjacency graph (Bénière et al. 2013, section 3.3), read off the labels. The common points of two regions form
// chains, chains meet at junctions, and the chains around a region close into loops by construction.
#pragma once

#include "regions/regions.h"

typedef struct {
    int left, right; // regions, seen from outside; `right` is -1 along an opening
    Ints vertices;   // the first and the last are junctions, or are the same vertex of a ring
    bool ring;       // closed, with no junction on it
} Chain;

// Its first vertex (end 0) or its last (1).
static inline int chain_end(const Chain *chain, int end) {
    return chain->vertices.at[end ? chain->vertices.count - 1 : 0];
}
double chain_length(const Mesh *mesh, const Chain *chain);

typedef struct {
    int chain;
    bool forward;
} ChainUse;

typedef LIST(ChainUse) Loop;
typedef LIST(Loop) Loops;

typedef struct {
    LIST(Chain) chains;
    Loops *loops;     // for each region, with the region on their left
    Groups triangles; // of each region
} Graph;

void build_graph(Run *run, const Mesh *mesh, const Regions *regions, Graph *graph);
