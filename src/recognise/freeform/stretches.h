// Where blends may run along the sides of an area, as the first row of triangles there tells.
#pragma once

#include "recognise/freeform/area.h"

// What one side gives to start from.
typedef struct {
    const Area *area;
    const Side *side;
    double *curvatures; // for each edge; NAN where its triangle does not tell
} Seeds;

// Edges of one side that seem to have one blend beside them.
typedef struct {
    Seeds seeds;
    int first, last;
} Stretch;

typedef LIST(Stretch) Stretches;

// Along the neighbours from `first_guide` on. They may overlap.
Stretches find_stretches(Arena *scratch, const Area *area, int first_guide);
// Over the edges from `first` up to `last`; positive if it is convex.
double usual_curvature(Arena *scratch, const Seeds *seeds, int first, int last);
bool curvatures_agree(double a, double b);
