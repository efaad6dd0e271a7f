// What the files that label a scan share. A zone is a set of vertices on one surface: a region in the making.
#pragma once

#include "mesh/around.h"
#include "recognise/scan/scan.h"

enum { NO_ZONE = -1 };

enum { MOST_GUIDES = 3 };

typedef struct {
    Surface surface;
    double sense;            // 1 if the mesh faces along the surface's normal, else -1
    Ints vertices;           // as of the last census
    int trusted;             // how many of them the surface was fitted to
    bool fresh;              // it has changed since it was last compared with its neighbours
    bool hinted;             // its kind is known
    bool refused;            // a hint asks for a free-form face instead
    bool constructed;        // its neighbours know its surface better than its points do
    Frame axes[MOST_GUIDES]; // of the cylinders that it meets smoothly, no two of them parallel
    int guides;
} Zone;

// Two zones that meet. Where they are tangent, they do so along a parallel or a meridian of one of them.
typedef struct {
    int zones[2];
    LIST(Vec3) points; // between their vertices
    bool tangent;
    int ruler, direction; // the zone, and its parameter
    double at, rate;      // its value on the border, and its change for each millimetre towards the second zone
    bool vague;           // they neither touch along a line nor cross clearly
} Border;

typedef struct {
    const Run *run;
    Arena *arena, *scratch;
    const Vec3 *points; // as measured
    int count, measured;
    Groups neighbours;
    Vec3 *calm, *normals; // denoised
    Grain grain;
    double rounding; // the largest radius that the scanner may have given a square edge
    double blur;     // how far from an edge its rounding is seen to reach
    LIST(Zone) zones;
    int *owner;
    Arena census; // holds what the next census replaces
    LIST(Border) borders;
    Ints *borders_of;     // each zone
    int *nearest, *depth; // for each vertex the nearest border, or -1, and in how many steps it is reached
    double *off;          // for each vertex in `known`, its distance from the surface at hand
    Marks seen, known;
} Labeller;

// A scanner may bend a surface by this share of the spacing, over areas too wide to be taken for noise.
static const double MOST_WARP = 0.07;

static inline double squared(double x) { return x * x; }
static inline Ints neighbours_at(const Labeller *l, int v) { return group_at(&l->neighbours, v); }
static inline int other_zone(const Border *border, int zone) { return border->zones[border->zones[0] == zone]; }

static inline bool is_corner(const Zone *zone) { return zone->guides > 1; }

// Positive outside the material, and with the outward normal.
static inline Foot zone_foot(const Zone *zone, Vec3 point) {
    const Foot foot = surface_foot(&zone->surface, point);
    return (Foot){zone->sense * foot.distance, scale(foot.normal, zone->sense)};
}

// The variance of the mean of many points, times their number. It is more than that of one where they err alike.
static inline double bulk_variance(const Labeller *l) {
    enum { RING = 7 };
    return greater(l->grain.noise * l->grain.noise, RING * l->grain.drift * l->grain.drift);
}

// denoise.c
// Sets `calm` and `normals`.
void denoise(Labeller *l, const Mesh *mesh);

// zone.c
// The kinds that fit better than the chosen one, but not by enough.
typedef struct {
    Zone at[SURFACE_TORUS];
    int count;
} Rivals;

// Refines the surface, with little say for outliers. Returns the root mean square of the distances.
double refit_zone(Labeller *l, Zone *zone, Ints vertices, int most);
// Takes the simplest kind that fits the vertices about as well as any. A `fresh` zone has no surface yet.
// `rivals` may be NULL.
double choose_surface(Labeller *l, Zone *zone, Ints vertices, bool fresh, Rivals *rivals);
// Infinity if the kind cannot be fitted.
double fit_zone_as(Labeller *l, SurfaceKind kind, Zone *zone, Ints vertices);
// Whether the zone is no more than an edge as the scanner has rounded it.
bool is_rounding(const Labeller *l, const Zone *zone, Ints vertices);

// cores.c
// Grows zones over the vertices that have none, up to a step from their edges.
void grow_cores(Labeller *l);

// borders.c
// Lists the vertices of each zone, and the borders between the zones.
void take_census(Labeller *l);
const Border *border_between(const Labeller *l, int a, int b);
bool meet_smoothly(const Labeller *l, const Border *border);
// How far a point lies beyond a tangent border, seen from one of its zones.
double beyond_border(const Labeller *l, const Border *border, int zone, Vec3 point);
// Whether a vertex is so near a sharp edge that it may be rounded, or belong to the other side.
bool is_near_edge(const Labeller *l, int v);

// compete.c
// Gives every vertex to the neighbouring zone that suits it best, makes each zone connected, and takes a census.
void compete(Labeller *l);

// Where a narrow zone is broken for a few steps, joins it up again. No census holds after that.
void mend_pinches(Labeller *l);

// blends.c
// Measures the rounding, and adds the fillets and chamfers that are too narrow to have a core.
void find_narrow_blends(Labeller *l);

// corners.c
void construct_corners(Labeller *l);

// review.c
void refit_zones(Labeller *l);
// Joins zones on one surface, and dissolves those that their neighbours explain. True if any has gone.
bool simplify_zones(Labeller *l);

// misfits.c
// Takes the vertices that miss their zone from it, in clusters, and gives them to `zone`. True if there are any.
bool release_misfits(Labeller *l, int zone);
// Makes free-form what has only happened to fit a primitive, if that is more than a share of all. True if so.
bool release_chance_fits(Labeller *l, double least_share);

// cut.c
// Cuts each edge between two zones at its middle, and each triangle between three at its centre.
void cut_between_zones(Run *run, const Labeller *l, const Mesh *mesh, Mesh *ideal, Regions *regions);
