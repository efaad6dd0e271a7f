// Labels on a mesh can ask for borders that their surfaces do not have. A solid that is put together from the pieces
// into which those surfaces cut space cannot: its faces meet where their surfaces do, and never cross.
#pragma once

#include "regions/regions.h"

// The vertices of a closed scan.
typedef struct {
    const Vec3 *points, *normals;
    const Groups *neighbours;
    const int *labels; // regions
    int count;
    int measured; // those from this one on span the patches that it missed
    double spacing;
    const double *doubts; // for each region, from 0 if the scan shows it well, to 1 if any other face would do
} ScanPoints;

typedef struct Carver Carver;

// Chooses the pieces that keep best to the scan. The carver lives in `arena`, and refers to the arrays of `scan`.
// NULL if the time runs out first.
Carver *start_carving(Run *run, Arena *arena, const ScanPoints *scan, const Regions *regions, double size);

// The skin of the chosen pieces, with each vertex on the surfaces of its triangles, except at the `flaws`. False if
// they make no solid.
bool carved_mesh(Run *run, const Carver *c, Mesh *mesh, Regions *regions, Flaws *flaws);

// At each place, does without the face that is missed least. False if none can be spared. If the flaws are `grave`,
// more can.
bool carve_around(Run *run, Carver *c, Flaws flaws, bool grave);
