// Finds the vertices that their zone does not explain, and the zones that are there by chance.
#include "scan/labeller.h"

enum { LEAST_CLUSTER = 12, SCRAP_ZONE = 30, LARGE_ZONE = 500 };

// The most that rounding takes off an edge or a tip, as a share of its radius.
static const double MOST_ROUNDED_OFF = 0.5;
// A vertex misses its zone by this many drifts, and its neighbours go with it from the second number on.
static const double MISS = 4.5, NEAR_MISS = 2;
// A surface that was drawn leaves about one drift, and a few points may leave more by chance: as much as this many
// times the root of their number would. One that fits by chance fills its whole tolerance.
static const double CLOSE_DRIFTS = 1.2, MOST_DRIFTS = 2.2, CHANCE = 4;
// A close fit stands if this share of its border is sharp or with zones that stand, and a loose one at the second share.
// One that has the third share of all the vertices needs none.
static const double SUPPORT = 0.45, FULL_SUPPORT = 0.9, LARGE_SHARE = 0.04;

static bool is_near_tip(const Labeller *l, int v) {
    const Surface *surface = &l->zones.at[l->owner[v]].surface;
    return surface->kind == SURFACE_CONE && axis_distance(&surface->frame, l->points[v]) < 2 * l->blur;
}

// For each vertex, the mean distance of it and its neighbours from their zones, in drifts. Rounding does not count.
static const double *drifts_of(Labeller *l) {
    double *drifts = NEW(l->scratch, double, l->count);
    for (int v = 0; v < l->count; v++) {
        l->off[v] = v < l->measured && l->owner[v] > FREE_ZONE ? zone_foot(&l->zones.at[l->owner[v]], l->points[v]).distance : 0;
        if (is_near_edge(l, v) || is_near_tip(l, v))
            l->off[v] = copysign(greater(fabs(l->off[v]) - MOST_ROUNDED_OFF * l->rounding, 0), l->off[v]);
    }
    for (int v = 0; v < l->count; v++) {
        drifts[v] = l->off[v];
        EACH (u, neighbours_at(l, v)) drifts[v] += l->off[*u];
        drifts[v] = fabs(drifts[v]) / (neighbours_at(l, v).count + 1) / l->grain.drift;
    }
    return drifts;
}

bool release_misfits(Labeller *l, int zone) {
    const ArenaMark start = arena_mark(l->scratch);
    const double *drifts = drifts_of(l);
    bool any = false;
    const double drift = greater(1, MOST_WARP * l->grain.spacing / NEAR_MISS / l->grain.drift), miss = MISS * drift;
    marks_clear(&l->seen);
    for (int first = 0; first < l->count; first++) {
        if (drifts[first] < miss || !mark(&l->seen, first)) continue;
        Ints cluster = {0};
        int misses = 0;
        PUSH(l->scratch, cluster, first);
        for (int i = 0; i < cluster.count; i++) {
            misses += drifts[cluster.at[i]] >= miss;
            EACH (u, neighbours_at(l, cluster.at[i]))
                if ((drifts[*u] > NEAR_MISS * drift || drifts[cluster.at[i]] >= miss) && mark(&l->seen, *u)) PUSH(l->scratch, cluster, *u);
        }
        if (misses < LEAST_CLUSTER) continue;
        EACH (v, cluster)
            if (!l->zones.at[l->owner[*v]].hinted) l->owner[*v] = zone;
        any = true;
    }
    arena_rewind(l->scratch, start);
    return any;
}

static double drift_of(const Zone *zone, const double *drifts) {
    double sum = 0;
    EACH (v, zone->vertices) sum += squared(lesser(drifts[*v], MISS));
    return sqrt(sum / (zone->vertices.count + CHANCE * sqrt(zone->vertices.count)));
}

// Sharp edges vouch for a zone as its standing neighbours do.
static double support_of(const Labeller *l, int z, const bool *stands) {
    double all = 0, support = 0;
    EACH (b, l->borders_of[z]) {
        const Border *border = &l->borders.at[*b];
        const int other = other_zone(border, z);
        all += border->points.count;
        support += stands[other] || !meet_smoothly(l, border) ? border->points.count : 0;
    }
    return all > 0 ? support / all : 1;
}

bool release_chance_fits(Labeller *l, double least_share) {
    const ArenaMark start = arena_mark(l->scratch);
    const double *drifts = drifts_of(l);
    double *drift = NEW(l->scratch, double, l->zones.count);
    bool *stands = NEW(l->scratch, bool, l->zones.count);
    for (int z = 1; z < l->zones.count; z++) drift[z] = drift_of(&l->zones.at[z], drifts);
    for (bool more = true; more;) {
        more = false;
        for (int z = 1; z < l->zones.count; z++) {
            const Zone *zone = &l->zones.at[z];
            if (stands[z] || zone->refused || (zone->vertices.count < SCRAP_ZONE && border_between(l, z, FREE_ZONE))) continue;
            const double support = support_of(l, z, stands), share = (double)zone->vertices.count / l->count;
            stands[z] = zone->hinted || (drift[z] < CLOSE_DRIFTS && (support >= SUPPORT || share >= LARGE_SHARE || (zone->surface.kind == SURFACE_PLANE && zone->vertices.count > LARGE_ZONE))) ||
                        (drift[z] < MOST_DRIFTS && support >= FULL_SUPPORT);
            more |= stands[z];
        }
    }
    int fallen = 0;
    for (int z = 1; z < l->zones.count; z++) fallen += stands[z] ? 0 : l->zones.at[z].vertices.count;
    const bool release = fallen > least_share * l->count;
    for (int v = 0; v < l->count && release; v++)
        if (!stands[l->owner[v]]) l->owner[v] = FREE_ZONE;
    arena_rewind(l->scratch, start);
    return release;
}
