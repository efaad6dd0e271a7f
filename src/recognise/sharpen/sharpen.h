// Moves a mesh whose vertices are only near its surfaces onto them. From there on it passes for a CAD export.
#pragma once

#include "regions/regions.h"

// Moves the borders to where the surfaces cross or touch, and makes each triangle of FREE_REGION a facet. There are
// fewer of those afterwards: returns for each old triangle a new one there. The grain has a spacing if the mesh is a
// scan, whose edges are rounded. Without one, its edges are there and only its vertices have moved.
const int *sharpen_mesh(Run *run, Grain grain, Scale scale, Mesh *ideal, Regions *regions);
// The last step of that, for a mesh whose vertices are on their surfaces already.
void place_regions(Run *run, Grain grain, Scale scale, const Mesh *ideal, Regions *regions);

// The places of a scan at which its surfaces do not meet as its borders say.
Flaws find_flaws(Run *run, Grain grain, Scale scale, const Mesh *ideal, const Regions *regions);
