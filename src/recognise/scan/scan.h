// Regions of a scan (after Wang et al. 2012, sections 3 and 4). No vertex lies on its surface, and often none on an
// edge. So the vertices are labelled, the mesh is cut between the labels, and once the surfaces are final it is moved
// onto them. From there on it passes for a CAD export.
#pragma once

#include "regions/regions.h"

enum { FREE_ZONE = 0 }; // the first label is that of all that no primitive fits

// `ideal` has the body's vertices and triangles first. Its inner vertices lie on their surfaces, and each region's
// noise says how well its surface is known. What no primitive fits is denoised, and has the reason REASON_UNRECOGNISED.
void label_scan(Run *run, const Body *body, PlacedHints hints, const ScanConfig *config, Mesh *ideal, Regions *regions);

// Moves the borders to where the surfaces cross or touch, and makes each triangle that is on no surface a facet.
// There are fewer of those afterwards: returns for each old triangle a new one there.
const int *sharpen_scan(Run *run, Grain grain, Scale scale, Mesh *ideal, Regions *regions);
