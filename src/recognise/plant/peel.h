// Takes a tube apart into bands of triangles, from one of its open ends.
#pragma once

#include "recognise/plant/tube.h"

// Fills in the rings. Band k lies between rings k and k + 1. False if the mesh is not made of such bands alone.
bool peel_tube(Arena *arena, const Mesh *mesh, Ints rim, Tube *tube, int *band_of_triangle);
