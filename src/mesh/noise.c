// The noise is what a quadric leaves of a small patch. Where it leaves only the next term of a smooth surface, that
// grows with the cube of the patch's width, which noise does not.
#include "mesh/noise.h"

#include "base/algebra.h"
#include "mesh/around.h"

enum { FEWEST_TRIANGLES = 2000, PROBES = 400, SMALL_PATCH = 30, LARGE_PATCH = 90, QUADRIC_TERMS = 6 };

// A scan's triangles are alike: nine tenths of its area lie in those of less than this many times the mean.
static const double LARGE_TRIANGLE = 5, LARGE_SHARE = 0.1;
// Hardly any two of them lie in one plane, as the halves of a quad do. The angle is in radians.
static const double COPLANAR = 1e-4, COPLANAR_SHARE = 0.15;
// A voxelled mesh may have no noise at all. But it does less than the first share of its turning at edges of more than
// the second angle. The rest is at edges that bend by the third angle or more, and so many times more than the mean.
static const double SHARP_SHARE = 0.03, SHARP = 72 * DEGREE, LEAST_BEND = 4 * DEGREE, GATHERED = 3;
// Its points are off by this share of the spacing at least.
static const double VOXEL_NOISE = 0.012;
enum { FEWEST_VOXELLED = 20000, BEND_PROBES = 20000 };
// This share of the patches is taken to lie clear of edges.
static const double CLEAR_SHARE = 0.25;
// Noise is more than this share of the spacing, and a small patch shows this share of what a large one does.
static const double LEAST_NOISE = 2e-3, SMALL_SHARE = 0.36;

// Points that err independently have a drift of this share of their noise. Where it is more, the quadric has followed
// some of the noise and hides it: this many times the excess, as measured on smoothed scans of known parts.
static const double INDEPENDENT = 0.33, HIDDEN = 1.9;

// A scan was smoothed if its drift is this share of its noise, or its noise is no more than this share of its spacing.
static const double SMOOTHED = 0.42, QUIET = 0.04;

bool is_smoothed(Grain grain) { return grain.drift > SMOOTHED * grain.noise || grain.noise < QUIET * grain.spacing; }

static bool is_dense_and_even(const Mesh *mesh) {
    const int count = triangle_count(mesh);
    if (count < FEWEST_TRIANGLES) return false;
    const double area = mesh_area(mesh);
    double large = 0;
    for (int t = 0; t < count; t++)
        if (triangle_area(mesh, t) * count > LARGE_TRIANGLE * area) large += triangle_area(mesh, t);
    return large < LARGE_SHARE * area;
}

typedef struct {
    bool rough;   // few triangles are coplanar
    bool rounded; // it is mostly flat, and yet has no sharp edges
} Bends;

static Bends bends_of(const Mesh *mesh) {
    const int count = mesh->corners.count, probes = min_int(count, BEND_PROBES);
    double coplanar = 0, length = 0, turning = 0, squares = 0, sharp = 0;
    for (int i = 0; i < probes; i++) {
        const int h = spread_pick(i, probes, count), twin = mesh->twin[h];
        const double angle =
            twin < 0 ? 0 : angle_between(triangle_vector(mesh, h / 3), triangle_vector(mesh, twin / 3));
        coplanar += angle < COPLANAR;
        length += edge_length(mesh, h);
        turning += edge_length(mesh, h) * angle;
        squares += edge_length(mesh, h) * angle * angle;
        sharp += edge_length(mesh, h) * angle * (angle > SHARP);
    }
    return (Bends){coplanar <= COPLANAR_SHARE * probes,
                   triangle_count(mesh) >= FEWEST_VOXELLED && sharp < SHARP_SHARE * turning &&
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

static Grain grain_of_patch(Arena *scratch, Prober *p, int centre, int size) {
    const Ints patch = vertices_around(scratch, &p->neighbours, centre, size, NULL, &p->seen);
    if (!fit_quadric(scratch, p, patch)) return (Grain){INFINITY, INFINITY, 0};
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
    return (Grain){sqrt(squares / (patch.count - QUADRIC_TERMS)), sqrt(mean_squares / (patch.count - QUADRIC_TERMS)),
                   0};
}

static Grain grain_of_patches(Arena *scratch, Prober *p, int size) {
    double noises[PROBES], drifts[PROBES];
    for (int i = 0; i < PROBES; i++) {
        const ArenaMark start = arena_mark(scratch);
        const int centre = edge_start(p->mesh, spread_pick(i, PROBES, p->mesh->corners.count));
        const Grain grain = grain_of_patch(scratch, p, centre, size);
        noises[i] = grain.noise;
        drifts[i] = grain.drift;
        arena_rewind(scratch, start);
    }
    return (Grain){quantile(noises, PROBES, CLEAR_SHARE), quantile(drifts, PROBES, CLEAR_SHARE),
                   sqrt(2 * mesh_area(p->mesh) / triangle_count(p->mesh))};
}

Grain measure_grain(Arena *scratch, const Mesh *mesh, double precision, ScanMode mode) {
    if (mode == SCAN_NEVER || !mesh->corners.count || (mode == SCAN_AUTO && !is_dense_and_even(mesh)))
        return (Grain){0};
    const Bends bends = bends_of(mesh);
    if (mode == SCAN_AUTO && !bends.rough && !bends.rounded) return (Grain){0};
    const ArenaMark start = arena_mark(scratch);
    Prober p = {mesh, vertex_neighbours(scratch, mesh), marks_new(scratch, mesh->points.count),
                NEW(scratch, double, mesh->points.count)};
    const Grain small = grain_of_patches(scratch, &p, SMALL_PATCH), large = grain_of_patches(scratch, &p, LARGE_PATCH);
    arena_rewind(scratch, start);
    const double least = greater(precision, (bends.rounded ? VOXEL_NOISE : LEAST_NOISE) * large.spacing);
    if (!isfinite(large.noise) ||
        (mode == SCAN_AUTO && !bends.rounded && small.noise < greater(least, SMALL_SHARE * large.noise)))
        return (Grain){0};
    const double hidden = 1 + HIDDEN * greater(large.drift / greater(large.noise, least) - INDEPENDENT, 0);
    return (Grain){greater(hidden * large.noise, least), greater(hidden * large.drift, least / 2), large.spacing};
}
