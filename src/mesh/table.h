// The table that a part lay on while it was scanned. The scanner sees some of that, and nothing of the part's base.
#pragma once

#include "base/run.h"
#include "mesh/mesh.h"
#include "mesh/noise.h"

// The triangles that are not of the table: all, unless the longest rim lies in a flat area with the rest standing on
// it. Their vertices beside the table are moved down onto it.
Ints clear_table(Arena *arena, Mesh *mesh, Grain grain);

// Closes a flat opening of more than `least` in area that the body stands on, round the bores that end there. The new
// vertices and triangles are appended; `source` grows with them. False if there is no such opening.
bool close_base(Run *run, Mesh *mesh, Grain grain, double least, int **source);
