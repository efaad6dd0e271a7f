// Triangles that lie far from the others are measured by themselves: a file rounds its coordinates more coarsely far
// from the origin, and one body's precision is not another's.
#pragma once

#include "mesh/io/soup.h"

typedef struct {
    Ints triangles; // of the soup, rising
    double precision;
} Lot;

typedef LIST(Lot) Lots;

Box triangles_box(const Soup *soup, Ints triangles);

// Parts a lot wherever there is far more room between its triangles than they take up. No part is less precise.
Lots part_lot(Arena *arena, const Soup *soup, Lot whole);
