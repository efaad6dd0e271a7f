// The patches that a scanner missed.
#pragma once

#include "base/run.h"
#include "mesh/mesh.h"

// Spans each opening of up to `largest` in area with triangles as fine as the mesh's. Their vertices and triangles are
// appended; `source` grows with them. Returns how many openings were closed.
int span_missed_patches(Run *run, Mesh *mesh, double spacing, double largest, int **source);
