// What the files of the fitting stage share: a labelling of the facets with surfaces, and its cost. The cost is the
// length of a description of the mesh, in nats: the surfaces, their borders, and how far each vertex is from its own.
// Every change is a trial, which is kept if it lowers the cost. docs/recognition.md gives the whole method.
#pragma once

#include "base/groups.h"
#include "recognise/fit/guess.h"
#include "regions/regions.h"

// Widths or angles that differ by more than this ratio are not steps of one division of a circle.
static const double UNLIKE = 1.3;
// A facet this many times wider than all its gentle neighbours is no part of their face.
static const double WIDER = 3;
// Rounding and the error of a fit together leave a vertex within this many floors of its surface.
static const double ROUNDING = 3;
// The sides of a polygon bend alike to within this share.
static const double EVEN = 0.015;
// A polygon that was meant is not tangent to its neighbours, so a blend that is may be this much coarser than the
// config allows: two facets to a quarter circle.
static const double COARSER = 1.22;
// The deepest point of a facet is this many times as deep as its middle.
static const double DEEPEST = 1.15;
// So few facets say nothing about the mesh as a whole.
enum { FEW_FACETS = 8 };
// So few are a speck, which shows no shape of its own.
enum { SPECK_FACETS = FEW_FACETS * 3 / 2 };
// In a remeshed mesh, a facet of so many triangles is a plane.
enum { FLAT_TRIANGLES = 32 };
// A facet is judged by at most this many of its vertices.
enum { MOST_PROBES = 8 };

typedef enum {
    MESH_EXACT,      // its vertices are on the surfaces, or on chords where it was cut
    MESH_SIMPLIFIED, // they have moved to either side, and the triangles are uneven
    MESH_REMESHED,   // they are on the facets of an earlier mesh, and the triangles are even
    MESH_SCANNED,    // they scatter, the edges are rounded, and each facet is a cell of many triangles
} MeshKind;

// How the mesh departs from its surfaces.
typedef struct {
    MeshKind kind;
    double floor;   // nearer than this, a vertex is as good as on its surface
    double noise;   // how far off the vertices of curved faces are; in an exact mesh, only the stray ones
    double strips;  // the least noise that the facets of an earlier mesh leave, or 0
    double sag;     // the most that the mesher lets a facet sag
    double span;    // and the most radians that it lets one span
    double inset;   // how far from a corner to the centre of its facet the surface passes, as a share
    double blur;    // how far a scanner may have moved a surface, for each unit of its curvature
    double spacing; // of its points
} Errors;

// What the cost needs to know of a facet. There may be millions.
typedef struct {
    int probes[MOST_PROBES]; // its outermost vertices
    float weight;            // how many triangles' worth of evidence it is
    float sag;               // that it would have as a part of a smooth surface
    float contrast;          // its width over that of its widest gentle neighbour
    float reach;             // how far a probe may be from its surface
    float slack;             // and how far a scanner's blur may have moved it on top of that
    float free_cost;
    int count : 5;      // of its probes
    int gentle : 24;    // how many of its links are
    bool polygon : 1;   // of an exact mesh, with more than three corners, and flat not just for being small
    bool continues : 1; // it bends from a neighbour as that does from the next
    bool at_edge : 1;   // a sharp one
} Evidence;

// A surface, and what it costs to say which.
typedef struct {
    Surface surface; // of the kind SURFACE_SPLINE for a free-form area, which is fitted only once it is chosen
    double sense;    // 1 if the facets face along the surface's normal, else -1
    double price;
    double span; // the most radians that a facet of a cylinder or cone may span
    double sag;  // of its whole facets
    double step; // the radians that the facets of a cylinder span, or 0 if they differ
    bool proved; // its vertices are exactly on it, and chance would not have put them there
    bool blend;  // it is fitted to touch two neighbours or more
    bool drawn;  // it is known from how it was made, and not fitted
} Proposal;

typedef struct {
    Proposal is;
    int count, first; // its facets
    int changes;      // how many have come or gone since it was proposed
    int reviewed;     // the round in which it was first compared with its neighbours, or -1
} Label;

typedef struct {
    int facet, label;
    double cost;
} Change;

typedef struct {
    const Run *run;
    Arena *arena, *scratch;
    const Mesh *mesh;
    const Patches *patches;
    const Facet *facets;
    int facet_count;
    const Curvature *curvature;
    Scale scale;
    const FitConfig *config;
    Errors errors;
    Evidence *evidence;
    bool *on_edge;      // for each vertex, whether it is on a sharp one
    bool *on_flat;      // and whether it is on the gentle rim of a plane of a remeshed mesh
    bool *as_facets;    // for each facet, whether a hint asks to leave it so
    LIST(Vec3) normals; // of the widest planes
    LIST(Label) labels;
    int *owner, *next, *previous; // for each facet its label, and the others that have it
    double *cost;                 // of each facet under its label
    LIST(Change) trial;
    double rise; // of the cost in this trial
    int round;
    Marks inside, asked, seen_vertices;
} Labelling;

// The facets of a curved face keep to its sag and its bend but for the strays above this quantile.
static const double WITHOUT_STRAYS = 0.9;

static inline bool is_exact(const Labelling *l) { return l->errors.kind == MESH_EXACT; }
static inline bool is_scanned(const Labelling *l) { return l->errors.kind == MESH_SCANNED; }
static inline double max_span(const Labelling *l) { return l->config->max_facet_angle * DEGREE; }
static inline SurfaceKind kind_of(const Labelling *l, int label) { return l->labels.at[label].is.surface.kind; }
static inline bool is_free(const Labelling *l, int label) { return kind_of(l, label) == SURFACE_SPLINE; }
static inline bool is_curved(SurfaceKind kind) { return kind != SURFACE_PLANE && kind != SURFACE_SPLINE; }
static inline const Label *label_at(const Labelling *l, int f) { return &l->labels.at[l->owner[f]]; }

// A user who lowers the angle that a facet may span means it for every kind of mesh.
static inline bool allows_coarse(const Labelling *l) { return l->config->max_facet_angle >= DEFAULT_MAX_FACET_ANGLE; }

static inline Vec3 probe_point(const Labelling *l, int f, int i) {
    return mix(l->mesh->points.at[l->evidence[f].probes[i]], l->facets[f].centre, l->errors.inset);
}

// How near to its surface a probe is as good as on it.
static inline double floor_of(const Labelling *l, const Evidence *w) {
    return is_scanned(l) ? w->reach / 2 : l->errors.floor;
}

// 1 if a scanner's blur has surely moved a facet inwards, -1 if outwards.
static inline double lean_of(const Labelling *l, const Evidence *w) {
    const Curvature *c = &l->curvature[w - l->evidence];
    return w->slack > 0 ? (float)(l->errors.blur * (c->most + c->least) / w->slack) : 0;
}

// A point well inside a facet, even if it is a ring.
static inline Vec3 facet_middle(const Labelling *l, int f) {
    return l->evidence[f].count > 4 && is_exact(l) ? triangle_centre(l->mesh, l->facets[f].triangles.at[0])
                                                   : l->facets[f].centre;
}

// A triangle of a remeshed mesh may reach from a fillet into the plane beside it.
static inline bool may_be_beyond(const Labelling *l, int f, int probe) {
    return l->on_flat[l->evidence[f].probes[probe]] && l->facets[f].triangles.count < FLAT_TRIANGLES;
}

static inline Vec3 outward_normal(const Proposal *proposal, Vec3 point) {
    return scale(surface_foot(&proposal->surface, point).normal, proposal->sense);
}

static inline int link_vertex(const Labelling *l, const Link *link, int end) {
    return edge_start(l->mesh, end ? next_edge(link->edge) : link->edge);
}

static inline Vec3 link_end(const Labelling *l, const Link *link, int end) {
    return l->mesh->points.at[link_vertex(l, link, end)];
}

// labelling.c
// Every facet is free-form at first. There are no errors yet.
Labelling start_labelling(Run *run, Arena *arena, const Survey *survey, const FitConfig *config);
int add_label(Labelling *l, Proposal proposal);
// Each of these is a step of the present trial.
void relabel(Labelling *l, int f, int label);
void undo_to(Labelling *l, int changes);
// Keeps the trial if the cost has risen by less than `allowance`, and says whether it has.
bool end_trial(Labelling *l, double allowance);
// In scratch memory, in the order in which they came.
Ints facets_of(Labelling *l, int label);
// Makes `asked` hold these facets.
void mark_facets(Labelling *l, Ints facets);
// The labels beside the facets, by the length of their borders, longest first. Marks the facets.
Ranking neighbours_of(Labelling *l, Ints facets, bool gentle_only);
// Gives each smooth free-form area a label of its own.
void part_free_areas(Labelling *l);

// evidence.c
// Measures each facet, and its cost, under these errors.
void set_errors(Labelling *l, Errors errors);
double width_across(const Facet *facet, const Link *link);
// Whether a curved face could go on across the link.
bool is_gentle(const Labelling *l, int f, const Link *link);
// How a facet lies on a surface: its depth, the angle that it spans, and the distance of its farthest probe.
double facet_sag(const Labelling *l, const Surface *surface, int f);
double facet_span(const Labelling *l, const Surface *surface, int f);
double facet_miss(const Labelling *l, const Surface *surface, int f);
// The distance within which most of a label's vertices lie.
double level_of(Labelling *l, int label);

// cost.c
double facet_cost(const Labelling *l, const Proposal *proposal, int f);
double free_cost(const Labelling *l, const Evidence *w, double span);
double border_price(const Labelling *l, int f, const Link *link);
double number_price(const Labelling *l);
double surface_price(const Labelling *l, double numbers);
Proposal free_form(const Labelling *l);
// Whether the facet is a side of the regular prism that stands for the cylinder, or a part of one.
bool is_side_of(const Labelling *l, const Proposal *prism, int f);

// errors.c
bool has_even_triangles(const Mesh *mesh);
// From the bends of the mesh alone.
void guess_errors(Labelling *l, MeshKind kind);
// From the scatter of the points, and the variance of the kernel that they were smoothed with.
void guess_scan_errors(Labelling *l, Grain grain, double blur);
// From the faces that were found.
void measure_errors(Labelling *l);
// Of an exact mesh, whose digits do not show that it was rounded before it was moved.
void measure_floor(Labelling *l);

// rework.c
// Whether the faces that an exact labelling has missed are there all the same, with their vertices moved.
bool is_reworked(Labelling *exact, Labelling *loose);

// propose.c
// The cheapest surface for the facets; `known` ones are tried first. Returns the cost of the facets without its price.
// A search that cannot come below `budget` is cut short. Unless `strict`, the facets are only a seed and need no proof.
double propose_surface(Labelling *l, Ints facets, const Proposal *known, int known_count, double budget, bool strict,
                       Proposal *best);
// Takes the kind as given. False if no surface of it passes through the vertices.
bool propose_kind(Labelling *l, Ints facets, SurfaceKind kind, Proposal *proposal);
// To at most `most` of the facets.
void refit_proposal(Labelling *l, Ints facets, Proposal *proposal, int most);

// proofs.c
// Whether the facet is parallel to one of the widest planes, as a facet of a curved face hardly ever is.
bool is_aligned(const Labelling *l, int f);

// tangents.c
// Refits each surface so that it touches the neighbours that it nearly does.
void make_tangent(Labelling *l);

// seeds.c
// Planes on the facets that are too wide to be part of a curved face.
void seed_wide_planes(Labelling *l);
// Planes on the facets that have remained free-form, or lie badly on their surface.
void seed_narrow_planes(Labelling *l);
void seed_at(Labelling *l, int f);
// Tries seeds all over the free-form areas.
void seed_free_areas(Labelling *l);

// prisms.c
void seed_prisms(Labelling *l);

// slots.c
void seed_slots(Labelling *l);

// moves.c
// Each is a whole trial, and says whether it was kept.
// Proposes a surface for the seed and lets it take what it can. The cost may rise by `allowance` times its price.
bool grow_seed(Labelling *l, Ints seed, const Proposal *known, int known_count, double allowance);
bool carve_plane(Labelling *l, int f);
// Gives the facets of a label to its neighbours.
bool dissolve(Labelling *l, int label, double allowance);
// Dissolves, merges and refits the labels, and moves their borders, until little changes.
void settle(Labelling *l);
// A true face that has run on into a free-form one is no longer exact as a whole. Its largest facets still are.
void part_exact_cores(Labelling *l);

// melt.c
// Makes free-form the groups of labels that only tile a smooth area.
void melt(Labelling *l);
// How many times as high as its level the arc of a cylinder is. 0 for any other label, or one of few facets.
double arc_over_level(const Labelling *l, int label, double level);

// tiles.c
// For each label.
Standing *find_tiles(Labelling *l);
// Makes free-form the lone triangles of a twisted face.
void melt_pleats(Labelling *l);

// patches.c
// Gives to a face the patches in it that its own errors have kept apart.
void absorb_patches(Labelling *l);
// Gives each face the simplest kind that is the same shape, even if that costs more.
void simplify_kinds(Labelling *l);
void dissolve_specks(Labelling *l);

// hints.c
void follow_hints(Labelling *l, PlacedHints hints);

// labels.c
void make_regions(Labelling *l, Run *run, Regions *regions);
