// Primitive fitting: labels each triangle with a plane, cylinder, cone, sphere or torus, or as free-form.
#pragma once

#include "regions/regions.h"

// Takes the vertices to lie on their surfaces, but for strays and cuts. Each facet that is on none is a region.
void fit_regions(Run *run, const Survey *survey, const FitConfig *config, Regions *regions);

// Does the same and returns no noise, unless the mesh turns out to be simplified or remeshed. Then it returns the
// measured errors, and the regions are as sharpen_mesh takes them.
Grain fit_any_mesh(Run *run, const Survey *survey, const FitConfig *config, Regions *regions);

// The triangles of a scan cut across its edges, which blurs it by so many square spacings.
static const double SAMPLING = 0.35;

// For a survey whose facets are the cells of a scan. `blur` is the variance of the kernel that it was smoothed with.
void fit_scan(Run *run, const Survey *survey, const FitConfig *config, Grain grain, double blur, Regions *regions);
