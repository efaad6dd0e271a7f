// What building and checking a shell remember of each region's face, from one try to the next.
#pragma once

#include "regions/regions.h"

// What a face asks of its edges. It asks for less only when it fails its check.
typedef enum {
    EDGES_EXACT,  // where the surfaces meet
    EDGES_SMOOTH, // splines through the mesh's vertices
    EDGES_CHORDS, // the mesh's own
} EdgeStyle;

// What the mesh says about one region.
typedef struct {
    double area, sag;
    double edge_slack; // the area between its chains and any curves that could follow them
    bool bulges;
    bool known; // it has been measured, and the region has not failed since
} Expected;

typedef struct {
    Expected expected;
    EdgeStyle edges;
    int refits;           // how many free-form faces over its triangles have failed their check
    bool passed;          // it has passed its check, and nothing that it touches has changed since
    bool passed_together; // likewise for its trial among its neighbours
} FaceState;

// One for each region, in their order.
typedef LIST(FaceState) FaceStates;

// Gives the regions that have no state yet that of a face which has not been tried.
void add_face_states(Arena *arena, const Regions *regions, FaceStates *states);
// As tidy_regions, and each part of a region keeps its state.
void tidy_with_states(Run *run, const Mesh *mesh, Regions *regions, FaceStates *states);
