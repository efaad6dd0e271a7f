// The labelling of a body: one surface a region, one region a triangle.
#pragma once

#include "geometry/surface.h"
#include "mesh/bodies.h"
#include "mesh/curvature/curvature.h"

// Whether a primitive may be only a tile of a free-form face.
typedef enum {
    STANDING_SURE,
    STANDING_DOUBTFUL, // little speaks for it, or its border fades
    STANDING_KINKED,   // and it nearly, but not quite, runs smoothly into its neighbours
} Standing;

typedef struct {
    Surface surface;
    bool reversed;      // the material lies on the side that the surface's normal points to
    double noise;       // how well the surface is known: most of its vertices lie nearer than this
    double tolerance;   // and even the stray ones nearer than this
    double uncertainty; // on a scan, how far the true surface may be from it
    Standing standing;
    const char *reason; // why this plane stands in for a curved area; NULL for a face that was recognised
} Region;

typedef struct {
    LIST(Region) list;
    int *of_triangle;
    double sag;      // the most by which a facet of a primitive lies off it; 0 if there is none
    double accuracy; // how near a free-form face should pass to its vertices and edges
    double leeway;   // how much farther it may pass from those inside it
    double gap;      // that the noise of the mesh may leave between faces
    Vec3 *on_border; // where a border passes each vertex: beside it, where a free-form area was cut across its
                     // triangles. NULL if there is no such area.
    bool placed;     // the vertices of the borders are where the surfaces meet already, and must stay
    bool rounded;    // the free-form areas are a scan's, and show no edges
} Regions;

// Until a mesh is sharpened, this one region has all that no primitive fits.
enum { FREE_REGION = 0 };

static inline bool is_facet(const Region *region) { return region->reason != NULL; }

static inline bool is_analytic(const Region *region) {
    return !is_facet(region) && !surface_is_freeform(&region->surface);
}

// Its distance is positive, and its normal points, away from the material.
static inline Foot region_foot(const Region *region, Vec3 point) {
    const Foot foot = surface_foot(&region->surface, point);
    return region->reversed ? (Foot){-foot.distance, scale(foot.normal, -1)} : foot;
}

static inline Groups triangles_by_region(Arena *arena, const Mesh *mesh, const Regions *regions) {
    return groups_by_key(arena, regions->of_triangle, triangle_count(mesh), regions->list.count);
}

// How far a surface or an edge may bulge from the mesh between its vertices.
double most_sag(const Regions *regions, Scale scale);

// The reason of the facets that the free-form stage may replace.
extern const char REASON_UNRECOGNISED[];

// A hint, and the triangle that it points at.
typedef struct {
    int triangle;
    FaceType type;
    const char *text;
} PlacedHint;

typedef LIST(PlacedHint) PlacedHints;

// The places at which regions make no solid.
typedef LIST(Vec3) Flaws;

// A body, and what the stages before fitting have found out about it.
typedef struct {
    const Mesh *mesh;
    Scale scale;
    Patches patches;
    const Curvature *curvature;
    PlacedHints hints;
} Survey;

// Each facet is a region. The small ones have this reason, and the others are planes.
Regions regions_of_facets(Arena *arena, const Survey *survey, const char *reason);
// The region of one facet of the mesh, or of one triangle.
Region flat_region(Vec3 centre, Vec3 normal, double tolerance, const char *reason);
// What stands at FREE_REGION. Its plane means nothing.
static inline Region free_region(void) { return flat_region(WORLD.origin, WORLD.z, 0, REASON_UNRECOGNISED); }

// The largest distance of one of the triangles' vertices.
double deviation_of(const Mesh *mesh, Ints triangles, const Surface *surface);
// That of each region.
double *deviations_of(Arena *arena, const Mesh *mesh, const Regions *regions);

// Renumbers so that each region is connected and has triangles, in the order of their first triangles.
void tidy_regions(Run *run, const Mesh *mesh, Regions *regions);
// Widens each tolerance to the farthest vertex.
void widen_tolerances(const Mesh *mesh, Regions *regions);
