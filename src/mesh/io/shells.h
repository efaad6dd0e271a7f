// The connected parts of a mesh as a file has it: without twins, and perhaps neither closed nor manifold.
#pragma once

#include "base/groups.h"
#include "mesh/mesh.h"

typedef LIST(Mesh) Meshes;

// The triangles that are joined across edges which have no third one.
Groups manifold_patches(Arena *arena, const Mesh *mesh);
// The area of the holes and twice that of the flipped triangles. Cracks no wider than `crack` do not count.
double leaking_area(Arena *scratch, const Mesh *mesh, double crack);
// Adds each connected shell together with its cavities.
void add_solids(Arena *arena, const Mesh *mesh, Meshes *solids);
