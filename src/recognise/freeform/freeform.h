// Spline faces for the curved areas that no primitive describes (Wang et al. 2012, sections 4.3 and 6). The simplest
// surface comes first: an extrusion, a revolution, then a general sheet. An area that none of them fits is split.
#pragma once

#include "regions/regions.h"

void fit_freeform(Run *run, const Survey *survey, const FreeformConfig *config, Regions *regions);

// Triangles that are facets for now, where a face was.
typedef struct {
    Ints triangles;
    bool split; // one free-form face over all of them has been tried already
} Refit;

typedef LIST(Refit) Refits;

// Covers what it can of each with free-form faces. Those are appended to the regions, and no region is renumbered.
void refit_freeform(Run *run, const Survey *survey, const FreeformConfig *config, Refits refits, Regions *regions);
