// A mesh as other programs leave it.
#pragma once

#include "support/solid.h"

Triangles on_grid(Triangles mesh, double step);
// Collapses edges by their quadrics (Garland and Heckbert 1997) until this share of the triangles is left.
Triangles simplified(Triangles mesh, double share);
// Four triangles for each, with the new vertices on the chords.
Triangles subdivided(Triangles mesh);
