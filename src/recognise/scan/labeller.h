// What the files that prepare a scan for the fitting stage, and carry its labels over to the vertices, share. A zone is
// a set of vertices on one surface: a region in the making.
#pragma once

#include "mesh/around.h"
#include "recognise/scan/scan.h"

enum { NO_ZONE = -1 };

typedef struct {
    Surface surface;
    double sense;  // 1 if the mesh faces along the surface's normal, else -1
    Ints vertices; // as of the last census
    int trusted;   // how many of them the surface was fitted to
    int label;     // that the fitting stage gave it, which its other pieces have too; 0 if there is none
} Zone;

// Two zones that meet. Where they are tangent, they do so along a parallel or a meridian of one of them.
typedef struct {
    int zones[2];
    LIST(Vec3) points; // between their vertices
    bool tangent;
    int ruler, direction; // the zone, and its parameter
    double at, rate;      // its value on the border, and its change for each millimetre towards the second zone
} Border;

typedef struct {
    Arena *arena, *scratch;
    Vec3 *points; // as measured, until the blur is taken out
    int count, measured;
    Groups neighbours;
    Vec3 *calm, *normals; // denoised
    Vec3 *raw_normals;
    Grain grain;
    double blur; // the variance of the kernel that the scanner has smoothed with: the most, until it is measured
    LIST(Zone) zones;
    int *owner;
    Arena census; // holds what the next census replaces
    LIST(Border) borders;
    Ints *borders_of;     // each zone
    int *nearest, *depth; // for each vertex the nearest border, or -1, and in how many steps it is reached
    Marks seen;
} Labeller;

static inline Ints neighbours_at(const Labeller *l, int v) { return group_at(&l->neighbours, v); }
static inline int other_zone(const Border *border, int zone) { return border->zones[border->zones[0] == zone]; }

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
// Sets `calm` and both kinds of normals.
void denoise(Labeller *l, const Mesh *mesh);

// Moves the points back by what the blur has shrunk the curved faces.
void deblur(Labeller *l, const Mesh *mesh);

// cells.c
// A survey for the fitting stage, whose facets are small patches of triangles that face one way.
Survey survey_cells(Run *run, Labeller *l, const Survey *whole, const SegmentConfig *config);

// refit.c
// Fits each surface to the measured points that are clear of its sharp edges.
void refit_zones(Labeller *l);

// borders.c
// Lists the vertices of each zone, and the borders between the zones.
void take_census(Labeller *l);
const Border *border_between(const Labeller *l, int a, int b);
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
// From how much the sharp edges have lost. NAN if there are too few.
double measure_blur(Labeller *l);
// Adds the fillets and chamfers that are too narrow for the cells.
void find_narrow_blends(Labeller *l);

// cut.c
// Cuts each edge between two zones at its middle, and each triangle between three at its centre.
void cut_between_zones(Run *run, const Labeller *l, const Mesh *mesh, Mesh *ideal, Regions *regions);
