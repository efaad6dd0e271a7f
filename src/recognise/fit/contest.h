// The surfaces that are proposed for one set of facets. Each is entered with its cost, and the best of each kind stays.
#pragma once

#include "recognise/fit/labelling.h"

// A set is judged by this many of its facets, and guided by this many of the faces around it.
enum { JUDGED_FACETS = 48, MOST_GUIDES = 4 };

static const SurfaceKind CURVED_KINDS[] = {SURFACE_CYLINDER, SURFACE_CONE, SURFACE_SPHERE, SURFACE_TORUS};
enum { CURVED_KIND_COUNT = sizeof CURVED_KINDS / sizeof *CURVED_KINDS };

// The longest gentle edge that the facets share with one face, and that face's outward normals at its ends.
typedef struct {
    int face;
    double length;
    double slack; // radians by which normals may differ there and be one
    Vec3 ends[2], normals[2];
} Border;

typedef struct {
    Border at[2 * MOST_GUIDES];
    int count;
} Borders;

typedef struct {
    Labelling *l;
    Ints all, facets; // the set, and those of it that are judged
    Sample sample;
    Clues clues;
    int vertices;
    double goal, extent;
    Ranking beside;  // the labels around
    Borders borders; // of an exact mesh, the longest first
    bool strict;
    bool unproved; // a surface fits that nothing proves
    Proposal best[SURFACE_TORUS + 1];
    double cost[SURFACE_TORUS + 1], least;
} Contest;

// contest.c
Contest contest_for(Labelling *l, Ints facets, int most);
// Enters a proposal that has its price.
void enter_priced(Contest *c, const Proposal *proposal);
// `numbers` are those of the surface that its neighbours do not give.
void enter(Contest *c, const Surface *surface, double numbers);
// The same for one that is fitted to touch so many of them.
void enter_touching(Contest *c, const Surface *surface, double numbers, int touches);
// For a surface that is fitted to the `uncut` vertices alone. `sag` is that of the whole facets, or 0 to measure it.
void enter_uncut(Contest *c, const Surface *surface, const Sample *uncut, double sag);
// Refines so that outliers lose their say. The surface must fit roughly already.
void refine_closely(Contest *c, Surface *surface, unsigned freedom);
void enter_refined(Contest *c, Surface surface, unsigned locks);
// Whether the cheapest surface is proved, so that no other need be tried.
bool is_decided(const Contest *c);
// The cheapest kind, or a simpler one whose surface is as good as the same.
SurfaceKind winner_of(const Contest *c);

// proofs.c
Borders borders_of(Labelling *l, Ints facets);
// Sets the price, the step and whether it is proved, from those of its vertices that are in `on`.
void weigh_proofs(Contest *c, const Sample *on, double numbers, Proposal *proposal);
// Whether wide and narrow sides come in strict turn, as on a polygon with chamfered corners. No mesher does that.
bool alternates(Labelling *l, Ints facets);

// cuts.c
void enter_cut_surfaces(Contest *c);

// rolling.c
// The fillets between two of the faces around.
void enter_rolled(Contest *c);

// tangents.c
// Fits the kind to the vertices and to a neighbour's normals.
void enter_by_contact(Contest *c, SurfaceKind kind, const Border *border);
// Refits the best of the kind to touch more and more of its neighbours.
void enter_tangent(Contest *c, SurfaceKind kind);
