#pragma once

#include "mesh/mesh.h"

// Looks at every triangle, so it suits a few queries only.
int nearest_triangle(const Mesh *mesh, Vec3 point, double *away);
