// What the files that carve a solid share. Costs are squared misses times areas.
#pragma once

#include "recognise/carve/carve.h"
#include "recognise/carve/pieces.h"

// A surface that the lattice was cut along.
typedef struct {
    Region region;
    double doubt;           // see ScanPoints
    const Surface *surface; // the same, where the nodes can refer to it
} Cut;

struct Carver {
    ScanPoints scan;
    PointTree tree; // of its points
    double size;
    double near; // a face that is farther from a point has missed it
    Lattice lattice;
    LIST(Cut) cuts;        // by the labels of their sheets. The first, FREE_REGION, is none.
    LIST(Vec3) directions; // of the widest faces
    double uncertainty;    // of a plane that is added
    LIST(double) heights;  // of the nodes: see find_pieces
    Pieces pieces;
    bool final;   // no more surfaces will come, so a step that is left becomes a face
    bool *inside; // for each piece
    int *local;   // the same: all -1 between two choices
};

// Side 2 w + k is that of wall w which has its k-th piece behind it.
static inline Wall *wall_of(const Carver *c, int side) { return &c->pieces.walls.at[side / 2]; }
static inline int piece_behind(const Carver *c, int side) { return wall_of(c, side)->pieces[side % 2]; }
static inline int label_of(const Carver *c, int side) {
    return max_int(wall_of(c, side)->sheets[side % 2], FREE_REGION);
}
static inline bool is_bare(const Carver *c, int side) {
    return c->inside[piece_behind(c, side)] && !c->inside[piece_behind(c, side ^ 1)];
}

// Whether it lies on no surface, and does more than close a narrow gap between two.
static inline bool is_step(const Carver *c, int side) {
    const Wall *wall = wall_of(c, side);
    return label_of(c, side) == FREE_REGION && wall->area - wall->necks > squared(c->lattice.neck);
}

// How far a point lies from the scan. 0 beside a patch that the scan missed, of which nothing is known.
static inline double spike_length(const Carver *c, Vec3 point) {
    const int v = point_tree_nearest(&c->tree, point);
    return v < c->scan.measured ? distance(point, c->scan.points[v]) : 0;
}

static inline Region added_plane(const Carver *c, Vec3 origin, Vec3 normal) {
    return (Region){.surface = surface_plane(origin, normal), .uncertainty = c->uncertainty};
}

// carve.c
// Cuts the lattice along a plane near some points, or along one that it has already if that is much the same there. Its
// faces cost `surcharge` square spacings more for their area.
void cut_by_plane(Arena *scratch, Carver *c, Vec3 origin, Vec3 normal, Points points, double surcharge);

// overlap.c
// `members` are the scan's vertices in each region.
void overlap_surfaces(Arena *scratch, const Carver *c, const Groups *members, Region *regions);

// planes.c
// False if none is needed.
bool propose_planes(Arena *scratch, Carver *c);

// choice.c
// The cheapest choice of all pieces.
void choose_solid(Arena *scratch, Carver *c);
// The bare sides of the pieces. `sides` gets that of each triangle.
Mesh bare_sides(Arena *arena, const Carver *c, Ints *sides);
// Does without a face, given by its sides, and without the unused part of its surface nearby, if that raises the cost
// by less than `allowance`. Returns the rise.
double try_without(Arena *scratch, Carver *c, Ints face, double allowance);
// What a face that is in full doubt must save.
double face_price(const Carver *c);

// flaws.c
Flaws flaws_of_carving(Run *run, const Carver *c, const Mesh *mesh, const Regions *regions);

// prune.c
// Does without the faces that save less than their price.
void prune_faces(Run *run, Carver *c);
