// A free-form area of a scan has far more triangles than its shape needs, and every one costs in the fit of a spline.
#pragma once

#include "mesh/mesh.h"

// Removes vertices inside the triangles with the label `free`, while that moves the surface by less than `slack` and
// leaves no edge longer than `longest`. The others keep their numbers. Returns for each old triangle a new one there.
int *thin_free_areas(Arena *arena, Arena *scratch, Mesh *mesh, int *labels, int free, double slack, double longest);
