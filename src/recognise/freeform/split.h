// Where an area is cut into faces.
#pragma once

#include "recognise/freeform/area.h"

typedef struct {
    int count;
    int *part_of;    // for each triangle; each part is connected
    double evidence; // that the cut is an edge of the design
} Parting;

// creases.c
// Whether a half-edge of the body bends too much for any one face.
bool is_sharp(const Survey *survey, int h);
// For each half-edge, how much more it bends than the surface to either side leads one to expect.
double *crease_angles(Arena *scratch, const Mesh *mesh);

// evidence.c
// For each half-edge, how likely it is to lie on an edge of the design.
double *edge_evidence(Arena *scratch, const Area *area);

// clusters.c
// The border between two sets of triangles, which are known by their roots.
typedef struct {
    int parts[2];
    double evidence; // added up over its edges
    int edges;
    double mean;
} Frontier;

// The weakest first.
typedef LIST(Frontier) Frontiers;

Frontiers frontiers_between(Arena *scratch, const Mesh *mesh, const double *evidence, int *sets);
// After some of the sets have been joined. The old ones are spoilt.
Frontiers gather_frontiers(Arena *scratch, Frontiers old, int *sets, int count);
// Along the likeliest edge that has at least this share of the area on either side.
Parting part_by_evidence(Arena *scratch, const Area *area, double least_share);

// split.c
// Along the edges that a designer surely had: clear creases, and the crests of a thread.
Parting part_at_edges(Arena *scratch, const Area *area);
// Along a line where there most likely was one.
Parting part_at_line(Arena *scratch, const Area *area);
// Halfway between the two triangles that are farthest apart.
Parting halve_area(Arena *scratch, const Area *area);
// For an area that one face cannot cover.
Parting split_area(Arena *scratch, const Area *area);
