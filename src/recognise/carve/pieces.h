// The pieces into which the surfaces have cut the blocks of a lattice, and the walls between them.
#pragma once

#include "recognise/carve/lattice.h"

// All the sides that two pieces share and that lie on the same sheets.
typedef struct {
    int pieces[2];
    int sheets[2];      // that has the first piece behind it, and the second
    double costs[2];    // of those
    bool banned[2];     // from use
    double area, necks; // the part of that which only spans a narrow gap between two surfaces
} Wall;

typedef struct {
    int corners[3]; // nodes, anticlockwise from the second piece of its wall
    int wall;
} Pane;

typedef struct {
    int count;
    int *block;    // of each
    double *costs; // of each being material
    LIST(Wall) walls;
    LIST(Pane) panes;
    Groups sides;    // of each piece. Side 2 w + k is that of wall w which has its k-th piece behind it.
    Groups of_block; // the pieces
    Groups panes_of; // each wall
} Pieces;

// `heights` has for each node what a unit of volume costs there if it is material.
Pieces find_pieces(Arena *arena, Arena *scratch, const Lattice *l, const double *heights);
