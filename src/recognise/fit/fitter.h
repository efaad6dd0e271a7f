// What the files of the fitting stage share. A piece is a set of facets on one curved surface: a region in the making.
#pragma once

#include "base/groups.h"
#include "recognise/fit/fit.h"
#include "recognise/fit/guess.h"

#include <stdint.h>

typedef enum {
    EVIDENCE_FLAT,   // the surface is a plane in all but name, or degenerate
    EVIDENCE_NONE,   // any such facets would fit
    EVIDENCE_WEAK,   // just enough vertices, evenly spaced as an exporter would leave them
    EVIDENCE_STRONG, // more vertices on the surface than chance would put there
} Evidence;

typedef struct {
    Surface surface;
    double sense; // 1 if the facets face along the surface's normal, else -1
    double tolerance;
    Ints facets;      // none once the piece is dissolved
    double span, sag; // the largest of its facets'
    double off;       // how near the last fit came
    Evidence evidence;
    bool band;    // no inner vertex: it may yet turn out to be one row of a doubly curved face
    bool settled; // it has passed the review at its own tolerance
    bool coarse;  // than the exporter would have made it
    bool hinted;
} Piece;

// How one facet lies on a surface.
typedef struct {
    double off;     // the largest distance of a vertex
    double outside; // and of one on the side away from the chords
    double span;    // the largest angle between the surface's normals at two vertices
    double sag;     // the largest distance between the vertices
    double tilt;    // the angle between the facet's normal and the surface's
} Match;

typedef struct {
    uint32_t check;
    float by, tolerance;
} Miss;

typedef struct {
    const Run *run;
    Arena *arena, *scratch;
    const Mesh *mesh;
    const Patches *patches;
    const Facet *facets;
    int facet_count;
    const Curvature *curvature;
    Scale scale;
    double tolerance; // of the present round
    double loosest;   // of the last round
    double max_span;  // radians
    struct {
        double span, sag;
    } exporter; // the most that confirmed faces show
    LIST(Piece) pieces;
    int *owner;       // for each facet its piece, or -1
    int *hinted;      // for each free facet the FaceType that it is known to have, as by a hint, or -1
    int *crowd;       // for each free facet, how many of its like adjoin each other there
    float *missed_by; // for each facet and shape of seed, how near a surface came in an earlier round
    Miss *misses;
    Marks inside, asked, seen_vertices;
} Fitter;

static inline Vec3 vertex_point(const Fitter *fitter, int v) { return fitter->mesh->points.at[v]; }

static inline bool is_ruled(const Piece *piece) {
    return piece->surface.kind == SURFACE_CYLINDER || piece->surface.kind == SURFACE_CONE;
}

// pieces.c
// Copies the piece in. Whatever it takes a facet from is dissolved.
int claim_piece(Fitter *fitter, const Piece *piece);
void dissolve_piece(Fitter *fitter, int piece);
// Makes `inside` hold these facets.
void mark_inside(Fitter *fitter, Ints facets);
// Each of their corners once, in scratch memory. Of thousands of facets, only some are taken.
Ints vertices_of(Fitter *fitter, Ints facets);
// At most about `most` of the facets' vertices, in scratch memory.
Sample sample_of(Fitter *fitter, Ints facets, int most);
Clues clues_of(Fitter *fitter, Ints facets);

// misses.c
uint64_t scrambled(uint64_t x);
// Where to note how near a fit to these facets came. NULL if another try would be in vain.
Miss *chance_of(Fitter *fitter, const Piece *piece, uint64_t question);

// match.c
Match match_triangle(const Fitter *fitter, const Piece *piece, int triangle);
// Whether the facet spans one parallel of the surface, as the flat floor of a filleted hole does.
bool is_lid(const Fitter *fitter, const Piece *piece, const Facet *facet);
// Measures the rest only if every corner is within `reach`.
Match match_facet(const Fitter *fitter, const Piece *piece, int facet, double reach);
// Whether the facet is fine enough to stand for a curved surface at all.
bool is_possible(const Fitter *fitter, const Piece *piece, const Match *match);
// Whether the facet is a likely part of the piece between its vertices too.
bool is_plausible(const Fitter *fitter, const Piece *piece, const Match *match);
// Takes a new facet into the span and the sag.
void widen_piece(const Fitter *fitter, Piece *piece, const Match *match);
// Sets the sense, span and sag. False if a facet cannot be part of the piece.
bool measure_piece(Fitter *fitter, Piece *piece);
// Fits a surface of the given kind to the piece's facets, and measures it.
bool fit_piece(Fitter *fitter, SurfaceKind kind, Piece *piece);

// grow.c
// Adds every facet that the surface can be made to pass through. The list of facets grows in scratch memory.
void grow_piece(Fitter *fitter, Piece *piece);

// evidence.c
// Sets `evidence` and `band`.
void weigh_piece(Fitter *fitter, Piece *piece);
// How many tolerances the piece bulges by, in the direction in which it could be mistaken for something else.
double depth_in_tolerances(Fitter *fitter, const Piece *piece);
// Whether the piece is only the stretch of a free-form surface that happens to stay within the tolerance.
bool fades_out(Fitter *fitter, const Piece *piece);

// Whether the piece is so short a length of tube that it would fit a blend along any curve.
bool is_short_stretch(Fitter *fitter, const Piece *piece);

// seed.c
void seed_pieces(Fitter *fitter);
void count_crowds(Fitter *fitter);
// Appends to `facets` up to `most` of the free facets around `seed` that are most like it, in scratch memory.
Ints gather_alike(Fitter *fitter, int seed, int most);

// merge.c
// Joins neighbours that lie on one surface, and rows of facets into the spheres and tori that they are part of.
void merge_pieces(Fitter *fitter);
// Dissolves each piece whose facets all lie on its better-known neighbours.
void release_covered(Fitter *fitter);
// The other pieces that it meets along smooth borders, in scratch memory.
Ints neighbours_of(Fitter *fitter, int piece);

// blend.c
// Finds the faces that have too few vertices to prove themselves, by their tangent neighbours.
void find_blends(Fitter *fitter);
// Whether the piece has the normal of what lies beyond a link of its facet.
bool is_tangent(const Fitter *fitter, const Piece *piece, int facet, const Link *link);
// The same for the plane of the polygon that lies beyond, whatever piece has taken it.
bool is_tangent_plane(const Fitter *fitter, const Piece *piece, int facet, const Link *link);
int count_tangent_neighbours(Fitter *fitter, const Piece *piece);

// annex.c
void annex_wild_facets(Fitter *fitter);

// flats.c
// Frees the facets that lie on a cylinder but are flats cut into it.
void release_flats(Fitter *fitter);
// Dissolves the cylinders and cones that were drawn as polygons.
void release_polygons(Fitter *fitter);

// hints.c
void follow_hints(Fitter *fitter, PlacedHints hints);

// labels.c
void label_triangles(Fitter *fitter, Run *run, Regions *regions);

// strays.c
// Dissolves the cones that are only what a cut has left of one row of a sphere or torus.
void release_cut_rows(Fitter *fitter);
// Gives the triangles of free facets to the pieces that they miss only by stray vertices. Their lists stay as they are.
void absorb_strays(Fitter *fitter, int *of_triangle);

// planes.c
// Labels the facets that no piece has taken.
void label_planes(Fitter *fitter, Run *run, Regions *regions);

// stand_ins.c
// The regions must still have the numbers of their pieces, with the planes after them.
void label_stand_ins(Fitter *fitter, Run *run, Regions *regions);
