// Points that stand for a face when it is compared with another.
#pragma once

#include "model/model.h"

typedef LIST(Vec3) FacePoints;

// A few, away from the edges.
FacePoints points_inside(Arena *arena, const Shell *shell, const Face *face);
// Adds some along each edge, and gives the length of the edges.
double add_edge_points(Arena *arena, const Shell *shell, const Face *face, FacePoints *points);
