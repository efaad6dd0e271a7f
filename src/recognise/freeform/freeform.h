// Faces for the curved areas that no primitive describes. Constructions come first: a rolling-ball blend, an extrusion,
// a revolution, a helical sweep, a ruled surface, and only then a general sheet. docs/freeform.md gives the method.
#pragma once

#include "regions/regions.h"

void fit_freeform(Run *run, const Survey *survey, const Config *config, Regions *regions);

// Triangles that are facets for now, where a face was.
typedef struct {
    Ints triangles;
    Region old;
    int tries;      // how many free-form faces over them have failed
    bool misshapen; // the fault lay in the old surface, and not on its border
} Refit;

typedef LIST(Refit) Refits;

// Covers what it can of each with free-form faces. Those are appended to the regions, and no region is renumbered.
void refit_freeform(Run *run, const Survey *survey, const FreeformConfig *config, Refits refits, Regions *regions);
