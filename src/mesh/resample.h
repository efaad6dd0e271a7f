// The same surface in even triangles of another size.
#pragma once

#include "mesh/mesh.h"

typedef struct {
    Mesh mesh;
    int measured; // the vertices from this one on lie in patches that a scanner missed
    int *now;     // for each old triangle, a new one in its place
} Resampled;

// `spacing` is the side of the square that each vertex is to stand for. A new vertex lies on the old triangles, or at
// the mean of the old vertices that it replaces, so that all of them still have their say.
Resampled resample(Arena *arena, const Mesh *mesh, int measured, double spacing);
