// Tetrahedra that fill the space around a scan, and are cut along surfaces. They stay face to face whatever the
// rounding, since only edges are ever split.
#pragma once

#include "base/groups.h"
#include "geometry/polyline.h"
#include "geometry/surface.h"

enum { NO_SHEET = -1, NODE_SURFACES = 3 };

typedef struct {
    Vec3 point;
    const Surface *on[NODE_SURFACES]; // or NULL
    double value;                     // its distance from the surface at hand
    float rate;                       // of that surface here, or NAN
    int valued;                       // the number of the cut that this belongs to
    int splits;                       // the newest node on an edge from it to a later node
    int end, older;                   // if it is such a node: that later one, and the split before
} Node;

// Side k lies opposite corner k.
typedef struct {
    int corners[4];
    int sheets[4];  // the label of a surface that the side lies on, with this tetrahedron behind it
    float rates[4]; // what that costs for each unit of area
} Tetrahedron;

typedef LIST(Tetrahedron) Block;

typedef struct {
    Arena *arena;
    Frame frame;
    double side; // of a block
    double snap; // a node that is so near a surface counts as on it
    double neck; // and two surfaces that pass so near each other may be taken to touch
    int counts[3];
    Block *blocks; // those far from the scan are empty
    LIST(Node) nodes;
    int cuts;
    Marks seen;
} Lattice;

// A surface, and the side of it that is not material.
typedef struct {
    const Surface *surface;
    double sense;
    int label;
    Points points; // that lie on it
    // See Tetrahedron. `away` is the distance from those points.
    double (*rate)(const void *context, Vec3 point, Vec3 normal, double away);
    const void *context;
} Blade;

// Its blocks are cubes of this side, and reach a few deep around the points.
Lattice lattice_around(Arena *arena, const Vec3 *points, int count, double cube, double neck);
static inline int block_count(const Lattice *l) { return l->counts[0] * l->counts[1] * l->counts[2]; }
Vec3 block_centre(const Lattice *l, int block);
// These blocks and those beside them, which are left marked as seen.
Ints blocks_around(Arena *arena, Lattice *l, Ints blocks);
// Cuts the blocks near its points.
void cut_lattice(Arena *scratch, Lattice *l, const Blade *blade);

// Anticlockwise from outside the tetrahedron.
static inline void side_corners(const Tetrahedron *t, int side, int corners[3]) {
    for (int k = 0; k < 3; k++) corners[k] = t->corners[side ^ (k + 1)];
}
