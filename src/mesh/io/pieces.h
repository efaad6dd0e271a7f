// The meshes that a 3MF build places, and what a slicer cuts out of them.
#pragma once

#include "mesh/io/scene.h"
#include "mesh/io/shards.h"
#include "mesh/mesh.h"

typedef struct {
    Mesh mesh; // without twins; it may have points that it does not use
    Placement placement;
    double precision; // in the mesh's own lengths
    bool negative;
    const char *name; // empty if it has none
} Piece;

typedef LIST(Piece) Pieces;

// Three corners a triangle. Those of a mirrored piece still run anticlockwise.
Vec3 piece_corner(const Piece *piece, int corner);
// Once it is placed.
double piece_precision(const Piece *piece);

// The negative piece that bores a drain hole in an object which is placed, in millimetres, by `placement`.
Piece drain_piece(Arena *arena, const Drain *drain, const Placement *placement);

// Cuts the negative pieces from `first` on out of the others, and removes them. As in the slicers, each cuts the
// parts that are listed before it; one that precedes all parts cuts them all.
Status cut_negative_pieces(Run *run, Arena *arena, ShardSplitter *splitter, Pieces *pieces, int first);
