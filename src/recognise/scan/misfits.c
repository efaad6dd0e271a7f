// Finds the vertices that their zone does not explain, and the zones that are there by chance.
#include "recognise/scan/labeller.h"

enum { LEAST_CLUSTER = 12, SCRAP_ZONE = 30, LARGE_ZONE = 500, SHORT_BORDER = 20 };

// The most that rounding takes off an edge or a tip, as a share of its radius.
static const double MOST_ROUNDED_OFF = 0.5;
// A vertex misses its zone by this many drifts, and its neighbours go with it from the second number on.
static const double MISS = 4.5, NEAR_MISS = 2;
// A surface that was drawn leaves about one drift, and a few points may leave more by chance: as much as this many
// times the root of their number would. One that fits by chance fills its whole tolerance.
static const double CLOSE_DRIFTS = 1.2, MOST_DRIFTS = 2.2, CHANCE = 4;
// A zone falls if these shares of its border are vague, or run smoothly into what has fallen. A torus
// fits too much, and falls by the second alone, as a loose fit does.
static const double SHARE_OF_SMOOTH = 0.35, SHARE_OF_ALL = 0.12;

static bool is_near_tip(const Labeller *l, int v) {
    const Surface *surface = &l->zones.at[l->owner[v]].surface;
    return surface->kind == SURFACE_CONE && axis_distance(&surface->frame, l->points[v]) < 2 * l->blur;
}

// For each vertex, the mean distance of it and its neighbours from their zones, in drifts. Rounding does not count.
static const double *drifts_of(Labeller *l) {
    double *drifts = NEW(l->scratch, double, l->count);
    for (int v = 0; v < l->count; v++) {
        l->off[v] = v < l->measured && l->owner[v] > FREE_ZONE
                        ? zone_foot(&l->zones.at[l->owner[v]], l->points[v]).distance
                        : 0;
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
                if ((drifts[*u] > NEAR_MISS * drift || drifts[cluster.at[i]] >= miss) && mark(&l->seen, *u))
                    PUSH(l->scratch, cluster, *u);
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

static bool is_unsound(const Labeller *l, int z, double drift, const bool *stands) {
    double all = 0, smooth = 0, unsound = 0;
    EACH (b, l->borders_of[z]) {
        const Border *border = &l->borders.at[*b];
        all += border->points.count;
        smooth += border->vague || meet_smoothly(l, border) ? border->points.count : 0;
        if (border->vague || (!stands[other_zone(border, z)] && meet_smoothly(l, border)))
            unsound += border->points.count;
    }
    const bool simple = drift < CLOSE_DRIFTS && l->zones.at[z].surface.kind != SURFACE_TORUS;
    return unsound > (simple ? SHARE_OF_SMOOTH : 0) * smooth && unsound > SHARE_OF_ALL * all;
}

// A large and close fit of a simple kind needs no neighbour to vouch for it.
static bool is_anchored(const Zone *zone, double drift) {
    return zone->hinted || (zone->surface.kind != SURFACE_TORUS && drift < CLOSE_DRIFTS &&
                            zone->vertices.count > (zone->surface.kind == SURFACE_PLANE ? LARGE_ZONE / 4 : LARGE_ZONE));
}

static bool *find_standing(Labeller *l) {
    const double *drifts = drifts_of(l);
    bool *stands = NEW(l->scratch, bool, l->zones.count);
    double *drift = NEW(l->scratch, double, l->zones.count);
    for (int z = FREE_ZONE + 1; z < l->zones.count; z++) {
        const Zone *zone = &l->zones.at[z];
        drift[z] = drift_of(zone, drifts);
        const bool scrap = zone->vertices.count < SCRAP_ZONE && border_between(l, z, FREE_ZONE);
        stands[z] = !zone->refused && (zone->hinted || (drift[z] < MOST_DRIFTS && !scrap));
    }
    for (bool more = true; more;) {
        more = false;
        for (int z = FREE_ZONE + 1; z < l->zones.count; z++) {
            if (!stands[z] || is_anchored(&l->zones.at[z], drift[z]) || !is_unsound(l, z, drift[z], stands)) continue;
            stands[z] = false;
            more = true;
        }
    }
    EACH (border, l->borders) {
        const int a = border->zones[0], b = border->zones[1];
        const int smaller = l->zones.at[a].vertices.count < l->zones.at[b].vertices.count ? a : b;
        if (border->vague && border->points.count > SHORT_BORDER && stands[a] && stands[b])
            stands[smaller] = l->zones.at[smaller].hinted;
    }
    return stands;
}

bool release_chance_fits(Labeller *l, double least_share) {
    const ArenaMark start = arena_mark(l->scratch);
    const bool *stands = find_standing(l);
    int fallen = 0;
    for (int z = 1; z < l->zones.count; z++) fallen += stands[z] ? 0 : l->zones.at[z].vertices.count;
    const bool release = fallen > least_share * l->count;
    for (int v = 0; v < l->count && release; v++)
        if (!stands[l->owner[v]]) l->owner[v] = FREE_ZONE;
    arena_rewind(l->scratch, start);
    return release;
}
