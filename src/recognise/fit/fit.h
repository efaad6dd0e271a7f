// Primitive fitting: labels each triangle with a plane, cylinder, cone, sphere or torus, or as free-form.
#pragma once

#include "regions/regions.h"

void fit_regions(Run *run, const Survey *survey, const FitConfig *config, Regions *regions);
