// Long edges are split, short ones collapsed, and the rest flipped until the triangles are round (Botsch and Kobbelt
// 2004). Nothing is smoothed, so no vertex has to be projected back.
#include "mesh/resample.h"

#include "mesh/surgery.h"

// Edges end up between these many spacings.
static const double SHORTEST = 0.72, LONGEST = 1.6;
// The limit moves towards those by this factor a pass, so that the worst edges go first.
static const double STEP = 1.25;
// An edge that bends by more than this gives the surface its shape, and is not flipped.
static const double CREASE = 30 * DEGREE;
enum { FLIPPING_PASSES = 2 };

typedef struct {
    MeshEditor s;
    LIST(double) weights; // how many measured points each vertex stands for
} Resampler;

static void split_longer(Resampler *r, double limit) {
    const Mesh *mesh = &r->s.mesh;
    for (int t = 0; t < triangle_count(mesh); t++) {
        if (is_gone(&r->s, 3 * t)) continue;
        const int h = longest_edge(mesh, t);
        if (edge_length(mesh, h) <= limit) continue;
        const double weight = lesser(r->weights.at[edge_start(mesh, h)], r->weights.at[edge_end(mesh, h)]);
        PUSH(r->s.arena, r->weights, weight);
        split_edge(&r->s, h);
    }
}

static void collapse_shorter(Resampler *r, double limit, double longest) {
    const Mesh *mesh = &r->s.mesh;
    for (int h = 0; h < mesh->corners.count; h++) {
        if (is_gone(&r->s, h) || mesh->twin[h] < h || edge_length(mesh, h) >= limit) continue;
        double *kept = &r->weights.at[edge_start(mesh, h)];
        const double lost = r->weights.at[edge_end(mesh, h)], share = lost == *kept ? 0.5 : lost / (*kept + lost);
        if (collapse_edge(&r->s, h, add_scaled(corner_point(mesh, h), edge_vector(mesh, h), share), longest))
            *kept += lost;
    }
}

static double cosine_opposite(const Mesh *mesh, int h) {
    return -dot(unit(edge_vector(mesh, next_edge(h))), unit(edge_vector(mesh, previous_edge(h))));
}

// Delaunay's rule: the angles opposite an edge add up to half a turn at most.
static void flip_to_round(MeshEditor *s) {
    const Mesh *mesh = &s->mesh;
    for (int h = 0; h < mesh->corners.count; h++) {
        const int twin = mesh->twin[h];
        if (is_gone(s, h) || twin < h || cosine_opposite(mesh, h) + cosine_opposite(mesh, twin) >= 0) continue;
        const Vec3 along = edge_vector(mesh, h), from = corner_point(mesh, previous_edge(h));
        const Vec3 across = sub(corner_point(mesh, previous_edge(twin)), from);
        const double apart = fabs(dot(unit(cross(along, across)), sub(from, corner_point(mesh, h))));
        if (apart < arc_sag(norm(along), CREASE)) flip_edge(s, h);
    }
}

static int heir_of(int *heirs, int t) {
    while (heirs[t] != t) t = heirs[t] = heirs[heirs[t]];
    return t;
}

// The measured vertices come first.
static Resampled compact(Arena *arena, const Resampler *r, int old_triangles) {
    const Mesh *mesh = &r->s.mesh;
    Resampled made = {.now = NEW(arena, int, old_triangles)};
    int *vertices = ints_filled(r->s.arena, mesh->points.count, -1);
    int *triangles = NEW(r->s.arena, int, triangle_count(mesh));
    for (int missed = 0; missed < 2; missed++) {
        made.measured = made.mesh.points.count;
        for (int h = 0; h < mesh->corners.count; h++) {
            const int v = edge_start(mesh, h);
            if (is_gone(&r->s, h) || vertices[v] >= 0 || (r->weights.at[v] == 0) != missed) continue;
            vertices[v] = made.mesh.points.count;
            PUSH(arena, made.mesh.points, mesh->points.at[v]);
        }
    }
    for (int h = 0; h < mesh->corners.count; h++) {
        if (is_gone(&r->s, h)) continue;
        triangles[h / 3] = triangle_count(&made.mesh);
        PUSH(arena, made.mesh.corners, vertices[edge_start(mesh, h)]);
    }
    for (int t = 0; t < old_triangles; t++) made.now[t] = triangles[heir_of(r->s.heirs.at, t)];
    pair_half_edges(arena, r->s.arena, &made.mesh);
    return made;
}

Resampled resample(Arena *arena, const Mesh *mesh, int measured, double spacing) {
    Arena own = {0};
    Resampler r = {.s = start_editing(&own, mesh)};
    for (int v = 0; v < mesh->points.count; v++) PUSH(&own, r.weights, v < measured);
    double longest = 0;
    for (int h = 0; h < mesh->corners.count; h++) longest = greater(longest, edge_length(mesh, h));
    for (int pass = (int)ceil(log(longest / (LONGEST * spacing)) / log(STEP)); pass >= 0; pass--)
        split_longer(&r, LONGEST * spacing * pow(STEP, pass));
    const double finest = lesser(sqrt(2 * mesh_area(mesh) / triangle_count(mesh)), spacing / 2);
    for (int pass = (int)ceil(log(spacing / finest) / log(STEP)); pass >= 0; pass--) {
        collapse_shorter(&r, SHORTEST * spacing / pow(STEP, pass), STEP * LONGEST * spacing);
        for (int i = 0; i < (pass ? 1 : FLIPPING_PASSES); i++) flip_to_round(&r.s);
    }
    const Resampled made = compact(arena, &r, triangle_count(mesh));
    arena_free(&own);
    return made;
}
