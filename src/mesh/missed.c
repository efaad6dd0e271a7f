// A patch is made of rings, each shorter than the last, and is then relaxed like a soap film. Its vertices are no
// measurements: they only give the faces around it room to meet.
#include "mesh/missed.h"

#include "geometry/triangulate.h"
#include "mesh/around.h"

enum { RELAXATIONS = 60 };
// The rim of a lost patch is less than this many times as long as that of a disc of the largest area.
static const double RAGGED = 3;

typedef struct {
    Run *run;
    Mesh *mesh;
    Ints source;
} Spanner;

static void add_triangle(Spanner *s, int a, int b, int c, int source) {
    mesh_add_triangle(s->run->arena, s->mesh, a, b, c);
    PUSH(s->run->arena, s->source, source);
}

// Both rings run the way of the open half-edges.
static void stitch(Spanner *s, Ints outer, Ints inner, int source) {
    if (outer.count < 1 || inner.count < 1) return;
    for (int i = 0, j = inner.count == 1; i < outer.count || j < inner.count;) {
        const int a = outer.at[i % outer.count], b = inner.at[j % inner.count];
        if (j == inner.count || (i < outer.count && (2 * i + 1) * inner.count < (2 * j + 1) * outer.count))
            add_triangle(s, outer.at[++i % outer.count], a, b, source);
        else
            add_triangle(s, a, b, inner.at[++j % inner.count], source);
    }
}

static void span(Spanner *s, Ints rim, const Vec3 *points, double spacing) {
    Vec3 centre = {0, 0, 0};
    double radius = 0;
    for (int i = 0; i < rim.count; i++) centre = add_scaled(centre, points[i], 1.0 / rim.count);
    for (int i = 0; i < rim.count; i++) radius += distance(centre, points[i]) / rim.count;
    const int rings = 1 + (int)lesser(radius / spacing, rim.count / 4.0), source = s->source.at[rim.at[0] / 3];
    Ints outer = {0};
    EACH (h, rim) PUSH(s->run->scratch, outer, edge_start(s->mesh, *h));
    for (int ring = rings - 1; ring >= 0; ring--) {
        Ints inner = {0};
        for (int i = 0, count = ring ? max_int(3, rim.count * ring / rings) : 1; i < count; i++) {
            PUSH(s->run->scratch, inner, s->mesh->points.count);
            PUSH(s->run->arena, s->mesh->points, mix(centre, points[i * rim.count / count], (double)ring / rings));
        }
        stitch(s, outer, inner, source);
        outer = inner;
    }
}

static void relax(Arena *scratch, Mesh *mesh, int first) {
    const Groups neighbours = vertex_neighbours(scratch, mesh);
    for (int pass = 0; pass < RELAXATIONS; pass++)
        for (int v = first; v < mesh->points.count; v++) {
            const Ints around = group_at(&neighbours, v);
            Vec3 mean = {0, 0, 0};
            EACH (u, around) mean = add_scaled(mean, mesh->points.at[*u], 1.0 / around.count);
            mesh->points.at[v] = mean;
        }
}

int span_missed_patches(Run *run, Mesh *mesh, double spacing, double largest, int **source) {
    const ArenaMark start = arena_mark(run->scratch);
    const Rims rims = mesh_rims(run->scratch, mesh);
    const int measured = mesh->points.count;
    Spanner s = {run, mesh, {*source, triangle_count(mesh), triangle_count(mesh)}};
    int closed = 0;
    EACH (rim, rims) {
        const Vec3 *points = edge_starts(run->scratch, mesh, *rim);
        double length = 0;
        EACH (h, *rim) length += edge_length(mesh, *h);
        if (norm(polygon_normal(points, rim->count)) / 2 > largest || length > RAGGED * sqrt(4 * PI * largest))
            continue;
        span(&s, *rim, points, spacing);
        closed++;
    }
    if (closed) pair_half_edges(run->arena, run->scratch, mesh);
    if (closed) relax(run->scratch, mesh, measured);
    *source = s.source.at;
    arena_rewind(run->scratch, start);
    return closed;
}
