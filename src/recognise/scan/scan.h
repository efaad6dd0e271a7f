// Regions of a scan (after Wang et al. 2012, sections 3 and 4). No vertex lies on its surface, and often none on an
// edge. So the vertices are labelled, and the mesh is cut between the labels.
#pragma once

#include "regions/regions.h"

enum { FREE_ZONE = FREE_REGION };

// `ideal` has the body's vertices and triangles first. Its inner vertices lie on their surfaces, and each region's
// noise says how well its surface is known. What no primitive fits is denoised, and has the reason REASON_UNRECOGNISED.
void label_scan(Run *run, const Body *body, PlacedHints hints, const ScanConfig *config, Mesh *ideal, Regions *regions);
