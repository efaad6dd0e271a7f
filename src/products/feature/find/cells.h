// The cells into which curves divide a plane. Points have z = 0.
#pragma once

#include "products/feature/find/part.h"

// A curve that a sketch may follow. It goes on beyond the stretches where the part has a face.
typedef struct {
    Curve curve; // a line, a circle about z or a spline
    LIST(Range) stretches;
} Guide;

typedef LIST(Guide) Guides;

// A guide between two crossings. Side 2s of span s runs forward and side 2s + 1 back, each with its cell on the left.
typedef struct {
    int guide;
    Range range;
    int ends[2];
    bool real; // the part has a face here
} Span;

typedef struct {
    Vec3 from, to;
    int span;
} Chord;

typedef struct {
    Guides guides;
    Box box;
    double near, sag;
    Places vertices;
    LIST(Span) spans;
    int *next, *cell_of; // for each side
    int count;           // of cells; cell 0 is all that lies outside the box
    Vec3 *inner;         // a point in each
    LIST(Chord) chords;
    LIST(Ints) strips; // the chords that reach into each of some equal ranges of y
} Cells;

// Both need the guides, the box and the two lengths. The first sets vertices and spans; the second calls it.
void cut_into_spans(Run *run, Cells *cells);
void cells_build(Run *run, Cells *cells);
int cell_at(const Cells *cells, Vec3 point);

// Where two guides cross or touch.
Places guide_crossings(Arena *arena, const Curve *a, const Curve *b, double near);

Vec3 side_point(const Cells *cells, int side, double share);
double span_length(const Cells *cells, int span);

static inline bool is_border(const Cells *cells, const bool *chosen, int side) {
    return chosen[cells->cell_of[side]] && !chosen[cells->cell_of[side ^ 1]];
}
// The disjoint sets of the chosen cells that hang together.
int *join_cells(Arena *arena, const Cells *cells, const bool *chosen);

typedef enum { CELL_FREE, CELL_WANTED, CELL_BARRED } CellWish;
// The cells with the shortest border that hold all wanted ones and no barred one.
void choose_cells(Arena *scratch, const Cells *cells, const unsigned char *wishes, bool *chosen);

// A profile for each connected group of the chosen cells.
void outline_cells(Run *run, const Part *part, const Cells *cells, const bool *chosen, Sketch *sketch);
