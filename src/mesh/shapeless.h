// Bodies that no designer drew, and in which a search for faces would take minutes and find none.
#pragma once

#include "mesh/mesh.h"

// Whether it is a relief of random hills, as a lithophane is, or a lattice of saddles, as a gyroid is.
// The noise of a scan looks like a relief, so a `noisy` mesh is none.
bool is_shapeless(Arena *scratch, const Mesh *mesh, bool noisy);
