// Small meshes that would take minutes if any work grew with the square, or if a design were sought where none is.
#pragma once

#include "support/solid.h"

// A prism 5 high. Its points lie on a circle of radius 50, and its notches on one of 45.
void make_star(Arena *arena, Triangles *mesh, int points);
// Cubes of side 1, in a block of 80 x 80 x 80. There is room for 15,625.
void make_cavities(Arena *arena, Triangles *mesh, int cavities);
// The same without the block, and each a little longer than the one before.
void make_bodies(Arena *arena, Triangles *mesh, int bodies);
// A lithophane: a plate with a top of random hills.
void make_relief(Arena *arena, Triangles *mesh, int triangles);
// A gyroid, three cells each way.
void make_lattice(Arena *arena, Triangles *mesh, int triangles);
