// A zone is fitted to where its vertices would lie without the blur, each with the say that its surface has there.
#include "recognise/fit/refine.h"
#include "recognise/scan/labeller.h"

enum { FITTED_POINTS = 3000, REFITS = 2 };
// A point has half its say at this many times its error.
static const double OUTLIER = 3;
// A zone is wide if this share of its vertices, and so many, are not on its border.
static const double WIDE = 0.6, WIDE_VERTICES = 50;
// A surface is taken to have this share of the blurred one at least.
static const double LEAST_SHARE = 0.3;

int sample_zone(Labeller *l, int zone, int most, Vicinity **vicinities) {
    Ints vertices = vertices_of(l, zone);
    int count = 0;
    EACH (v, vertices)
        if (*v < l->measured) vertices.at[count++] = *v;
    const int taken = min_int(count, most);
    *vicinities = NEW(l->scratch, Vicinity, taken);
    for (int i = 0; i < taken; i++) (*vicinities)[i] = vicinity_of(l, vertices.at[spread_pick(i, taken, count)]);
    return taken;
}

void refit_zone(Labeller *l, Zone *zone, const Vicinity *vicinities, int count) {
    if (!zone->freedom || count < SPECK) return;
    const ArenaMark start = arena_mark(l->scratch);
    double *weights = NEW(l->scratch, double, count);
    const Sample sample = {{NEW(l->scratch, Vec3, count), count, count}, .weights = weights};
    const double plain = plain_error(l->grain);
    for (int i = 0; i < count; i++) {
        const int v = vicinities[i].vertex;
        const Forecast f = forecast(l, &vicinities[i]);
        const double share = greater(f.share, LEAST_SHARE);
        sample.points.at[i] = add_scaled(l->points[v], f.foot.normal, f.miss / share - f.foot.distance);
        weights[i] = sqrt(l->says[v]) * share * plain / hypot(l->errors[v], f.miss / OUTLIER);
    }
    refine_surface(&zone->surface, &sample, zone->freedom, plain / OUTLIER);
    arena_rewind(l->scratch, start);
}

void refit_zones(Labeller *l) {
    const ArenaMark start = arena_mark(l->scratch);
    for (int z = FREE_ZONE + 1; z < l->zones.count; z++) {
        Vicinity *vicinities;
        const int count = sample_zone(l, z, FITTED_POINTS, &vicinities);
        for (int round = 0; round < REFITS; round++) refit_zone(l, &l->zones.at[z], vicinities, count);
        arena_rewind(l->scratch, start);
    }
}

void release_wide_zones(Labeller *l) {
    for (int z = FREE_ZONE + 1; z < l->zones.count; z++) {
        Zone *zone = &l->zones.at[z];
        double clear = 0;
        EACH (v, zone->vertices) clear += (vicinity_of(l, *v).crossings == 0) * l->says[*v];
        if (!zone->freedom && clear > WIDE * zone->count && clear > WIDE_VERTICES)
            zone->freedom = SHIFT_X | SHIFT_Y | SHIFT_Z | RADIUS | PROFILE;
    }
    refit_zones(l);
    take_stock(l);
}
