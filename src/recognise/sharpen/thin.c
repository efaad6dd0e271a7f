// Collapses half-edges, in passes. Within a pass no two collapses touch each other.
#include "recognise/sharpen/thin.h"

#include "base/groups.h"

enum { PASSES = 14 };
// No triangle may turn by more than this, or become lower than this share of its length.
static const double MOST_TURN = 20 * DEGREE, LEAST_HEIGHT = 0.25;

typedef struct {
    Mesh *mesh;
    const int *labels;
    int free;
    double slack, longest;
    Groups corners;
    Marks busy, beside;
    int *heir; // for each triangle: itself, or the one that has taken its place
} Thinner;

// Whether the fan of a vertex is closed and free-form, and untouched in this pass.
static bool may_go(const Thinner *t, Ints fan) {
    EACH (h, fan)
        if (t->labels[*h / 3] != t->free || t->mesh->twin[*h] < 0 || marked(&t->busy, edge_end(t->mesh, *h)))
            return false;
    return fan.count > 3;
}

static bool stays_manifold(Thinner *t, Ints fan, int target) {
    int shared = 0;
    marks_clear(&t->beside);
    EACH (h, group_at(&t->corners, target)) mark(&t->beside, edge_end(t->mesh, *h));
    EACH (h, fan) shared += marked(&t->beside, edge_end(t->mesh, *h));
    return shared == 2;
}

// The height of the lowest triangle that is left, as a share of its length; 0 if the collapse is not allowed.
static double quality_of(const Thinner *t, Ints fan, int target) {
    const Vec3 from = corner_point(t->mesh, fan.at[0]), to = t->mesh->points.at[target];
    double quality = 1, moved = INFINITY;
    EACH (h, fan) {
        if (edge_end(t->mesh, *h) == target || edge_start(t->mesh, previous_edge(*h)) == target) continue;
        const Vec3 a = corner_point(t->mesh, next_edge(*h)), b = corner_point(t->mesh, previous_edge(*h));
        const Vec3 vector = cross(sub(a, to), sub(b, to));
        const double length = greater(distance(a, b), greater(distance(a, to), distance(b, to)));
        if (length > t->longest || dot(unit(vector), unit(triangle_vector(t->mesh, *h / 3))) < cos(MOST_TURN)) return 0;
        quality = lesser(quality, norm(vector) / (length * length));
        moved = lesser(moved, fabs(dot(sub(from, to), unit(vector))));
    }
    return quality >= LEAST_HEIGHT && moved <= t->slack ? quality : 0;
}

static void try_vertex(Thinner *t, int v) {
    const Ints fan = group_at(&t->corners, v);
    if (marked(&t->busy, v) || !may_go(t, fan)) return;
    int best = -1;
    double most = 0;
    EACH (h, fan) {
        const double quality = quality_of(t, fan, edge_end(t->mesh, *h));
        if (quality <= most || !stays_manifold(t, fan, edge_end(t->mesh, *h))) continue;
        most = quality;
        best = *h;
    }
    if (best < 0) return;
    const int target = edge_end(t->mesh, best), *twin = t->mesh->twin;
    t->heir[best / 3] = t->heir[twin[best] / 3] = twin[previous_edge(best)] / 3;
    mark(&t->busy, v);
    EACH (h, fan) mark(&t->busy, edge_end(t->mesh, *h));
    EACH (h, fan) t->mesh->corners.at[*h] = target;
}

int *thin_free_areas(Arena *arena, Arena *scratch, Mesh *mesh, int *labels, int free, double slack, double longest) {
    const int before = triangle_count(mesh);
    int *now = sets_new(arena, before);
    for (int pass = 0, count = before + 1; pass < PASSES && triangle_count(mesh) < count; pass++) {
        const ArenaMark start = arena_mark(scratch);
        count = triangle_count(mesh);
        Thinner t = {.mesh = mesh,
                     .labels = labels,
                     .free = free,
                     .slack = slack,
                     .longest = longest,
                     .corners = corners_by_vertex(scratch, mesh),
                     .busy = marks_new(scratch, mesh->points.count),
                     .beside = marks_new(scratch, mesh->points.count),
                     .heir = sets_new(scratch, count)};
        for (int v = 0; v < mesh->points.count; v++) try_vertex(&t, v);
        int *number = NEW(scratch, int, count), kept = 0;
        for (int old = 0; old < count; old++) {
            if (t.heir[old] != old) continue;
            for (int k = 0; k < 3; k++) mesh->corners.at[3 * kept + k] = mesh->corners.at[3 * old + k];
            labels[kept] = labels[old];
            number[old] = kept++;
        }
        for (int old = 0; old < before; old++) now[old] = number[t.heir[now[old]]];
        mesh->corners.count = 3 * kept;
        arena_rewind(scratch, start);
        if (kept < count) pair_half_edges(arena, scratch, mesh);
    }
    return now;
}
