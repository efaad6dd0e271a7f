// The steps from a soup to a manifold mesh, in the order in which bodies.c takes them. Each counts what it mends.
#pragma once

#include "base/groups.h"
#include "base/run.h"
#include "mesh/io/soup.h"
#include "mesh/mesh.h"

typedef enum {
    REPAIR_COLLAPSED,
    REPAIR_DUPLICATE,
    REPAIR_CRACK,
    REPAIR_T_JUNCTION,
    REPAIR_FLIPPED,
    REPAIR_TOUCHING,
    REPAIR_HOLE,
    REPAIR_SLIVER,
    REPAIR_INSIDE_OUT,
    REPAIR_FLAT_BODY,
    REPAIR_MISSED_PATCH,
    REPAIR_FLAKE,
    REPAIR_TABLE,
    REPAIR_BASE,
    REPAIR_KINDS,
} RepairKind;

typedef struct {
    Arena *arena, *scratch;
    Mesh mesh;
    Ints source; // for each triangle, the one in the soup that it comes from or lies next to
    int *cycles; // see edge_cycles; NULL once the triangles have changed
    Arena cycle_memory;
    double tolerance;
    int *counts; // by RepairKind
} Repair;

// weld.c
// Takes some triangles of the soup, whose list becomes `source`, and merges the ends of edges that are no longer than
// the tolerance.
void weld_soup(Repair *repair, const Soup *soup, Ints triangles);
// Puts each vertex's root in its place, and drops the triangles that collapse.
void merge_vertices(Repair *repair, int *sets);
void drop_duplicates(Repair *repair);
// For each half-edge, the next one between the same two vertices, in a rising cycle: itself where it is alone.
const int *edge_cycles(Repair *repair);

// cracks.c
// Closes cracks and T-junctions, narrowest first. Raises the tolerance if the whole mesh was cracked by noise.
void close_cracks(Repair *repair, double widest);

// orient.c
// Makes neighbours agree on their side, and fills in `twin`.
void orient_and_pair(Repair *repair);

// holes.c
// Up to a share of the area of the mesh.
void fill_holes(Repair *repair, double largest_share);
// Removes triangles that are no higher than the tolerance, by splitting the neighbour along their base.
void remove_slivers(Repair *repair);
