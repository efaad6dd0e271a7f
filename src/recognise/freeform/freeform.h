// Spline faces for the curved areas that no primitive describes (Wang et al. 2012, sections 4.3 and 6). The simplest
// surface comes first: an extrusion, a revolution, then a general sheet. An area that none of them fits is split.
#pragma once

#include "regions/regions.h"

void fit_freeform(Run *run, const Survey *survey, const FreeformConfig *config, Regions *regions);

// Replaces what it can of each reject: a primitive by one face if that fits, and a free-form face by smaller ones.
void refit_rejects(Run *run, const Survey *survey, const FreeformConfig *config, Rejects rejects, Regions *regions);
