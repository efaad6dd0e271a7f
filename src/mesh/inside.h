// Whether points lie in a closed mesh, for more points than mesh_encloses could take.
#pragma once

#include "mesh/nearest.h"

bool tree_encloses(const TriangleTree *tree, Vec3 point);
