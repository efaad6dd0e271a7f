// The noise is what a quadric leaves of a small patch. It shows as ripples too: where a designed surface bends one way
// over wide areas, a measured one is convex at one vertex and concave at the next.
#include "mesh/noise.h"

#include "base/algebra.h"
#include "mesh/around.h"
#include "mesh/pleats.h"

enum { FEWEST_TRIANGLES = 2000 }; // of a mesh that is taken for a scan unasked
// The noise is measured on so many patches, of so many vertices each.
enum { PROBES = 400, PATCH = 90 };
enum { QUADRIC_TERMS = 6 };

// Triangles are even if nine tenths of the area lie in those of less than this many times the mean.
static const double LARGE_TRIANGLE = 5, LARGE_SHARE = 0.1;
// Two triangles lie in one plane if they bend by fewer radians than this. Noise leaves hardly any of the area so.
static const double COPLANAR = 1e-4, COPLANAR_SHARE = 0.07;
// It makes this share of the edges run from a convex vertex to a concave one, or more.
static const double RIPPLED_SHARE = 0.14;
// Simplifying a scan leaves its edges rounded: it does less than this share of its turning at sharp ones.
static const double SIMPLIFIED_SHARP_SHARE = 0.12;
// A voxelled mesh may have no noise at all. But it does less than the first share of its turning at edges of more than
// the second angle. The rest is at edges that bend by the third angle or more, and so many times more than the mean.
static const double SHARP_SHARE = 0.03, SHARP = 72 * DEGREE, LEAST_BEND = 4 * DEGREE, GATHERED = 3;
// Its points are off by this share of the spacing at least.
static const double VOXEL_NOISE = 0.012;
enum { FEWEST_VOXELLED = 20000, BEND_PROBES = 20000 };
// This share of the patches is taken to lie clear of edges.
static const double CLEAR_SHARE = 0.25;
// Noise is taken to be more than this share of the spacing.
static const double LEAST_NOISE = 2e-3;

// Points that err independently have a drift of this share of their noise. Where it is more, the quadric has followed
// some of the noise and hides it: this many times the excess, as measured on smoothed scans of known parts.
static const double INDEPENDENT = 0.33, HIDDEN = 1.9;

// A scan was smoothed if its drift is this share of its noise, or its noise is no more than this share of its spacing.
static const double SMOOTHED = 0.42, QUIET = 0.04;

bool is_smoothed(Grain grain) { return grain.drift > SMOOTHED * grain.noise || grain.noise < QUIET * grain.spacing; }

static bool is_even(const Mesh *mesh) {
    const int count = triangle_count(mesh);
    const double area = mesh_area(mesh);
    double large = 0;
    for (int t = 0; t < count; t++)
        if (triangle_area(mesh, t) * count > LARGE_TRIANGLE * area) large += triangle_area(mesh, t);
    return large < LARGE_SHARE * area;
}

// At the vertex where a half-edge starts.
static bool is_convex(const Mesh *mesh, int first) {
    enum { MOST_SPOKES = 32 };
    double turning = 0;
    for (int h = first, spokes = 0; h >= 0 && spokes < MOST_SPOKES && (h != first || !spokes); spokes++) {
        turning += edge_length(mesh, h) * signed_bend(mesh, h);
        h = mesh->twin[previous_edge(h)];
    }
    return turning > 0;
}

typedef struct {
    bool rippled; // by noise
    bool rounded; // it is mostly flat, and yet has no sharp edges
} Bends;

static Bends bends_of(const Mesh *mesh) {
    const int count = mesh->corners.count, probes = min_int(count, BEND_PROBES);
    double area = 0, coplanar = 0, rippled = 0, length = 0, turning = 0, squares = 0, sharp = 0;
    for (int i = 0; i < probes; i++) {
        const int h = spread_pick(i, probes, count);
        const double angle = fabs(signed_bend(mesh, h));
        area += triangle_area(mesh, h / 3);
        coplanar += triangle_area(mesh, h / 3) * (angle < COPLANAR);
        length += edge_length(mesh, h);
        turning += edge_length(mesh, h) * angle;
        squares += edge_length(mesh, h) * angle * angle;
        sharp += edge_length(mesh, h) * angle * (angle > SHARP);
    }
    const bool even = is_even(mesh);
    const bool rough = coplanar < COPLANAR_SHARE * area && (even || sharp < SIMPLIFIED_SHARP_SHARE * turning);
    for (int i = 0; i < probes && rough; i++) {
        const int h = spread_pick(i, probes, count);
        rippled += triangle_area(mesh, h / 3) * (is_convex(mesh, h) != is_convex(mesh, next_edge(h)));
    }
    return (Bends){rippled > RIPPLED_SHARE * area,
                   even && triangle_count(mesh) >= FEWEST_VOXELLED && sharp < SHARP_SHARE * turning &&
                       squares > greater(LEAST_BEND, GATHERED * turning / length) * turning};
}

typedef struct {
    const Mesh *mesh;
    Groups neighbours;
    Marks seen;
    double *off; // for each vertex of the patch at hand, from its quadric
} Prober;

static void quadric_terms(Vec3 p, double terms[QUADRIC_TERMS]) {
    const double all[QUADRIC_TERMS] = {1, p.x, p.y, p.x * p.x, p.x * p.y, p.y * p.y};
    for (int k = 0; k < QUADRIC_TERMS; k++) terms[k] = all[k];
}

static bool fit_quadric(Arena *scratch, Prober *p, Ints patch) {
    Vec3 *points = NEW(scratch, Vec3, patch.count), mean;
    for (int i = 0; i < patch.count; i++) points[i] = p->mesh->points.at[patch.at[i]];
    const Vec3 normal = principal_axes(points, patch.count, &mean).vector[0];
    const Frame frame = frame_about(mean, normal);
    LeastSquares problem = {.unknowns = QUADRIC_TERMS};
    double terms[QUADRIC_TERMS], factors[QUADRIC_TERMS];
    for (int i = 0; i < patch.count; i++) {
        quadric_terms(points[i] = frame_local(&frame, points[i]), terms);
        least_squares_add(&problem, terms, points[i].z);
    }
    if (patch.count <= 2 * QUADRIC_TERMS || !least_squares_solve(&problem, 0, factors)) return false;
    for (int i = 0; i < patch.count; i++) {
        quadric_terms(points[i], terms);
        p->off[patch.at[i]] = points[i].z;
        for (int k = 0; k < QUADRIC_TERMS; k++) p->off[patch.at[i]] -= factors[k] * terms[k];
    }
    return true;
}

static Grain grain_of_patch(Arena *scratch, Prober *p, int centre) {
    const Ints patch = vertices_around(scratch, &p->neighbours, centre, PATCH, NULL, &p->seen);
    if (!fit_quadric(scratch, p, patch)) return (Grain){INFINITY, .drift = INFINITY};
    double squares = 0, mean_squares = 0;
    EACH (v, patch) {
        double sum = p->off[*v], count = 1;
        EACH (u, group_at(&p->neighbours, *v)) {
            sum += marked(&p->seen, *u) ? p->off[*u] : 0;
            count += marked(&p->seen, *u);
        }
        squares += p->off[*v] * p->off[*v];
        mean_squares += sum * sum / (count * count);
    }
    return (Grain){sqrt(squares / (patch.count - QUADRIC_TERMS)),
                   .drift = sqrt(mean_squares / (patch.count - QUADRIC_TERMS))};
}

static Grain grain_of_patches(Arena *scratch, Prober *p) {
    double noises[PROBES], drifts[PROBES];
    for (int i = 0; i < PROBES; i++) {
        const ArenaMark start = arena_mark(scratch);
        const int centre = edge_start(p->mesh, spread_pick(i, PROBES, p->mesh->corners.count));
        const Grain grain = grain_of_patch(scratch, p, centre);
        noises[i] = grain.noise;
        drifts[i] = grain.drift;
        arena_rewind(scratch, start);
    }
    return (Grain){quantile(noises, PROBES, CLEAR_SHARE), quantile(drifts, PROBES, CLEAR_SHARE),
                   .spacing = sqrt(2 * mesh_area(p->mesh) / triangle_count(p->mesh))};
}

Grain measure_grain(Arena *scratch, const Mesh *mesh, double precision, ScanMode mode) {
    if (mode == SCAN_NEVER || triangle_count(mesh) < (mode == SCAN_AUTO ? FEWEST_TRIANGLES : 1)) return (Grain){0};
    const Bends bends = bends_of(mesh);
    if (mode == SCAN_AUTO && !bends.rippled && !bends.rounded) return (Grain){0};
    const ArenaMark start = arena_mark(scratch);
    Prober p = {mesh, vertex_neighbours(scratch, mesh), marks_new(scratch, mesh->points.count),
                NEW(scratch, double, mesh->points.count)};
    const Grain seen = grain_of_patches(scratch, &p);
    arena_rewind(scratch, start);
    const double least = greater(precision, (bends.rounded ? VOXEL_NOISE : LEAST_NOISE) * seen.spacing);
    if (!isfinite(seen.noise) || (mode == SCAN_AUTO && !bends.rounded && seen.noise < least)) return (Grain){0};
    const double hidden = 1 + HIDDEN * greater(seen.drift / greater(seen.noise, least) - INDEPENDENT, 0);
    return (Grain){greater(hidden * seen.noise, least), greater(hidden * seen.drift, least / 2),
                   .spacing = seen.spacing};
}
