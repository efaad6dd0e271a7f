#include "mesh/io/dissolve.h"

typedef struct {
    Mesh *mesh;
    Ints *leaving; // the half-edges that start at each vertex
    bool *gone;    // for each triangle
    double tolerance;
} Dissolver;

static bool has_vertex(const Mesh *mesh, int t, int v) {
    const int *corners = mesh->corners.at + 3 * t;
    return corners[0] == v || corners[1] == v || corners[2] == v;
}

// Whether the triangles around a vertex keep their planes and their sides when it moves onto another.
static bool may_merge(const Dissolver *d, int from, int to) {
    const Mesh *mesh = d->mesh;
    const Vec3 old = mesh->points.at[from], new = mesh->points.at[to];
    EACH (h, d->leaving[from]) {
        if (d->gone[*h / 3] || has_vertex(mesh, *h / 3, to)) continue;
        const Vec3 base = corner_point(mesh, next_edge(*h)), along = edge_vector(mesh, next_edge(*h));
        const Vec3 before = cross(along, sub(old, base)), after = cross(along, sub(new, base));
        // The wider of the two knows the plane better.
        const double off = fabs(dot(before, sub(new, old))) / greater(norm(before), norm(after));
        const double longest = greater(norm(along), greater(distance(new, base), distance(new, add(base, along))));
        if (off > d->tolerance || dot(unit(before), after) <= d->tolerance * longest) return false;
    }
    return true;
}

static bool dissolve(Arena *scratch, Dissolver *d, int from) {
    int to = -1;
    double shortest = INFINITY;
    EACH (h, d->leaving[from]) {
        if (d->gone[*h / 3] || edge_length(d->mesh, *h) >= shortest || !may_merge(d, from, edge_end(d->mesh, *h)))
            continue;
        to = edge_end(d->mesh, *h);
        shortest = edge_length(d->mesh, *h);
    }
    if (to < 0) return false;
    EACH (h, d->leaving[from]) {
        d->gone[*h / 3] |= has_vertex(d->mesh, *h / 3, to);
        d->mesh->corners.at[*h] = to;
        if (!d->gone[*h / 3]) PUSH(scratch, d->leaving[to], *h);
    }
    d->leaving[from].count = 0;
    return true;
}

void dissolve_flat_vertices(Arena *scratch, Mesh *mesh, int first, double tolerance) {
    const ArenaMark mark = arena_mark(scratch);
    const int count = mesh->corners.count;
    Dissolver d = {mesh, NEW(scratch, Ints, mesh->points.count), NEW(scratch, bool, count / 3), tolerance};
    for (int h = 0; h < count; h++)
        if (edge_start(mesh, h) >= first) PUSH(scratch, d.leaving[edge_start(mesh, h)], h);
    for (bool again = true; again;) {
        again = false;
        for (int v = first; v < mesh->points.count; v++) again |= dissolve(scratch, &d, v);
    }
    mesh->corners.count = 0;
    for (int h = 0; h < count; h++)
        if (!d.gone[h / 3]) mesh->corners.at[mesh->corners.count++] = mesh->corners.at[h];
    arena_rewind(scratch, mark);
}
