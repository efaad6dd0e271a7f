// A mesh that was rounded, and then turned or scaled, has more digits than it is worth.
#pragma once

#include "mesh/mesh.h"

// How far such rounding may have moved a vertex, or `precision` if there is no sign of it.
double hidden_rounding(const Mesh *mesh, double precision, double size);
