// The cells have decided what the surfaces are. The measured points say more exactly where.
#include "recognise/fit/refine.h"
#include "recognise/scan/labeller.h"

enum { FITTED_POINTS = 4000, ENOUGH_POINTS = 30, REWEIGHTINGS = 2 };
// A point has half its say at this many times the noise.
static const double OUTLIER = 3;

// Those that are clear of its sharp edges, if they are enough.
static Ints trusted_vertices(Labeller *l, const Zone *zone) {
    Ints clear = {0}, inner = {0}, all = {0};
    EACH (v, zone->vertices) {
        if (*v >= l->measured) continue;
        PUSH(l->scratch, all, *v);
        if (!is_near_edge(l, *v)) PUSH(l->scratch, clear, *v);
        if (!is_near_edge(l, *v) || l->depth[*v] > 0) PUSH(l->scratch, inner, *v);
    }
    const int enough = max_int(ENOUGH_POINTS, zone->vertices.count / 3);
    return clear.count >= enough ? clear : inner.count >= enough ? inner : all;
}

static void refit_zone(Labeller *l, Zone *zone) {
    const Ints vertices = trusted_vertices(l, zone);
    const int taken = min_int(vertices.count, FITTED_POINTS);
    double *weights = NEW(l->scratch, double, taken);
    Sample sample = {.weights = weights};
    for (int i = 0; i < taken; i++)
        PUSH(l->scratch, sample.points, l->points[vertices.at[spread_pick(i, taken, vertices.count)]]);
    for (int round = 0; round < REWEIGHTINGS && taken >= ENOUGH_POINTS; round++) {
        for (int i = 0; i < taken; i++)
            weights[i] =
                1 / (1 + squared(surface_distance(&zone->surface, sample.points.at[i]) / (OUTLIER * l->grain.noise)));
        refine_surface(&zone->surface, &sample, ANY_CHANGE, l->grain.noise);
    }
    zone->trusted = vertices.count;
}

void refit_zones(Labeller *l) {
    const ArenaMark start = arena_mark(l->scratch);
    for (int z = FREE_ZONE + 1; z < l->zones.count; z++) {
        refit_zone(l, &l->zones.at[z]);
        arena_rewind(l->scratch, start);
    }
}
