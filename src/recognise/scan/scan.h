// Regions of a scan. No vertex lies on its surface, and often none on an edge. So the fitting stage labels cells of
// many triangles, the vertices take their labels from those, and the mesh is cut between them.
#pragma once

#include "regions/regions.h"

enum { FREE_ZONE = FREE_REGION };

// `ideal` has the body's vertices and triangles first. It is denoised, and each region's noise says how well its
// surface is known. What no primitive fits is in FREE_REGION.
void label_scan(Run *run, const Body *body, const Survey *survey, const Config *config, Mesh *ideal, Regions *regions);
