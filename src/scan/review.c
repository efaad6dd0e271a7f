// Once every vertex has a zone: refits the zones, and finds those that are too many, too few, or there by chance.
#include "scan/labeller.h"

enum { FITTED_POINTS = 4000, COMPARED_POINTS = 300, ENOUGH_POINTS = 30, LEAST_CLUSTER = 12, LARGE_ZONE = 500 };
// A zone must remove this many variances of the squared error, and this share of a variance for each of its points.
static const double VARIANCES = 30, SHARE = 0.35;
// A vertex misses its zone by this many drifts, and its neighbours go with it from the second number on.
static const double MISS = 4.5, NEAR_MISS = 2;
// A surface that was drawn leaves no more than this many drifts. One that fits by chance fills its whole tolerance.
static const double TRUE_DRIFTS = 1.45;
// A small zone stands if this share of its border is with zones that stand.
static const double SUPPORT = 0.55;

// Those that are clear of its sharp edges, if they are enough.
static Ints trusted_vertices(Labeller *l, const Zone *zone) {
    Ints clear = {0}, inner = {0};
    EACH (v, zone->vertices) {
        if (*v >= l->measured) continue;
        if (!is_near_edge(l, *v)) PUSH(l->scratch, clear, *v);
        if (!is_near_edge(l, *v) || l->depth[*v] > 0) PUSH(l->scratch, inner, *v);
    }
    const int enough = max_int(ENOUGH_POINTS, zone->vertices.count / 3);
    return clear.count >= enough ? clear : inner.count >= enough ? inner : zone->vertices;
}

void refit_zones(Labeller *l) {
    for (Zone *zone = l->zones.at + 1; zone < l->zones.at + l->zones.count; zone++) {
        const ArenaMark start = arena_mark(l->scratch);
        const Ints vertices = trusted_vertices(l, zone);
        if (!zone->hinted) choose_surface(l, zone, vertices, false);
        refit_zone(l, zone, vertices, FITTED_POINTS);
        arena_rewind(l->scratch, start);
    }
}

static double squared(double x) { return x * x; }

// How much more squared error the vertices have on the nearest of some surfaces than on their own.
static double loss_of(const Labeller *l, Ints vertices, const Zone *own, const Zone *const *others, int count) {
    const int taken = min_int(vertices.count, COMPARED_POINTS);
    double loss = 0;
    for (int i = 0; i < taken; i++) {
        const int v = vertices.at[spread_pick(i, taken, vertices.count)];
        const Zone *nearest = own;
        double least = INFINITY;
        for (int k = 0; k < count && v < l->measured; k++) {
            const Foot foot = zone_foot(others[k], l->calm[v]);
            if (dot(foot.normal, l->normals[v]) < 0 || fabs(foot.distance) >= least) continue;
            least = fabs(foot.distance);
            nearest = others[k];
        }
        if (least == INFINITY && v < l->measured) return INFINITY;
        loss += squared(zone_foot(nearest, l->points[v]).distance) - squared(zone_foot(own, l->points[v]).distance);
    }
    return loss * vertices.count / taken;
}

static double worth_of(const Labeller *l, int vertices) {
    return VARIANCES * bulk_variance(l) + SHARE * vertices * squared(l->grain.noise);
}

static bool join_zones(Labeller *l, int a, int b) {
    Zone *large = &l->zones.at[a], *small = &l->zones.at[b];
    if (large->vertices.count < small->vertices.count) return join_zones(l, b, a);
    const Border *border = border_between(l, a, b);
    const Vec3 at = border->points.at[border->points.count / 2];
    if (small->hinted || dot(zone_foot(large, at).normal, zone_foot(small, at).normal) < cos(20 * DEGREE)) return false;
    const Ints parts[2] = {trusted_vertices(l, large), trusted_vertices(l, small)};
    Ints all = {0};
    for (int k = 0; k < 2; k++)
        EACH (v, parts[k]) PUSH(l->scratch, all, *v);
    Zone both = *large;
    if (large->hinted || !isfinite(choose_surface(l, &both, all, false))) both = *large;
    const Zone *joined = &both;
    if (loss_of(l, parts[0], large, &joined, 1) > worth_of(l, parts[0].count) ||
        loss_of(l, parts[1], small, &joined, 1) > worth_of(l, parts[1].count))
        return false;
    EACH (v, small->vertices) l->owner[*v] = a;
    *large = both;
    return true;
}

static bool is_needless(Labeller *l, int z) {
    const Zone *zone = &l->zones.at[z];
    if (zone->hinted) return false;
    if (is_rounding(l, zone, zone->vertices)) return true;
    LIST(const Zone *) others = {0};
    EACH (b, l->borders_of[z])
        if (other_zone(&l->borders.at[*b], z) != FREE_ZONE)
            PUSH(l->scratch, others, &l->zones.at[other_zone(&l->borders.at[*b], z)]);
    // What the scanner's rounding alone takes off a square edge, as a mean square over the rounded strip.
    const double rounded = squared(l->rounding / 7) * zone->vertices.count;
    bool strip = true;
    EACH (v, zone->vertices) strip &= l->depth[*v] * l->grain.spacing < l->rounding / 2;
    return loss_of(l, zone->vertices, zone, others.at, others.count) < worth_of(l, zone->vertices.count) + strip * rounded;
}

// A zone whose neighbour has changed waits for the next census.
bool simplify_zones(Labeller *l) {
    const ArenaMark start = arena_mark(l->scratch);
    bool *changed = NEW(l->scratch, bool, l->zones.count), any = false;
    EACH (border, l->borders) {
        const int a = border->zones[0], b = border->zones[1];
        if (a != FREE_ZONE && !changed[a] && !changed[b] && join_zones(l, a, b)) any = changed[a] = changed[b] = true;
    }
    Ranking order = {0};
    for (int z = 1; z < l->zones.count; z++) PUSH(l->scratch, order, (Ranked){l->zones.at[z].vertices.count, z});
    sort_ranked(order.at, order.count);
    EACH (next, order) {
        bool waits = changed[next->index];
        EACH (b, l->borders_of[next->index]) waits |= changed[other_zone(&l->borders.at[*b], next->index)];
        if (waits || !is_needless(l, next->index)) continue;
        EACH (v, l->zones.at[next->index].vertices) l->owner[*v] = NO_ZONE;
        any = changed[next->index] = true;
    }
    arena_rewind(l->scratch, start);
    return any;
}

// For each vertex, the mean distance of it and its neighbours from their zones, in drifts. Rounding does not count.
static const double *drifts_of(Labeller *l) {
    double *drifts = NEW(l->scratch, double, l->count);
    for (int v = 0; v < l->count; v++) {
        l->off[v] = v < l->measured && l->owner[v] > FREE_ZONE ? zone_foot(&l->zones.at[l->owner[v]], l->points[v]).distance : 0;
        if (is_near_edge(l, v)) l->off[v] = copysign(greater(fabs(l->off[v]) - l->rounding / 2, 0), l->off[v]);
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
    marks_clear(&l->seen);
    for (int first = 0; first < l->count; first++) {
        if (drifts[first] < MISS || !mark(&l->seen, first)) continue;
        Ints cluster = {0};
        int misses = 0;
        PUSH(l->scratch, cluster, first);
        for (int i = 0; i < cluster.count; i++) {
            misses += drifts[cluster.at[i]] >= MISS;
            EACH (u, neighbours_at(l, cluster.at[i]))
                if ((drifts[*u] > NEAR_MISS || drifts[cluster.at[i]] >= MISS) && mark(&l->seen, *u)) PUSH(l->scratch, cluster, *u);
        }
        if (misses < LEAST_CLUSTER) continue;
        DEBUG("misfit %d of %d in zone %d\n", misses, cluster.count, l->owner[first]);
        EACH (v, cluster)
            if (!l->zones.at[l->owner[*v]].hinted) l->owner[*v] = zone;
        any = true;
    }
    arena_rewind(l->scratch, start);
    return any;
}

static bool fits_truly(const Labeller *l, const Zone *zone, const double *drifts) {
    double sum = 0;
    EACH (v, zone->vertices) sum += squared(lesser(drifts[*v], MISS));
    DEBUG("zone %d drift %.2f\n", (int)(zone - l->zones.at), sqrt(sum / zone->vertices.count));
    return sum <= squared(TRUE_DRIFTS) * (zone->vertices.count + 4 * sqrt(zone->vertices.count));
}

// Sharp edges vouch for a zone as its standing neighbours do.
static bool is_supported(const Labeller *l, int z, const bool *stands) {
    double all = 0, support = 0;
    EACH (b, l->borders_of[z]) {
        const Border *border = &l->borders.at[*b];
        const int other = other_zone(border, z);
        const Vec3 at = border->points.at[border->points.count / 2];
        const bool sharp = other != FREE_ZONE &&
                           dot(zone_foot(&l->zones.at[z], at).normal, zone_foot(&l->zones.at[other], at).normal) < cos(PI / 6);
        all += border->points.count;
        support += stands[other] || sharp ? border->points.count : 0;
    }
    return support >= SUPPORT * all;
}

void release_chance_fits(Labeller *l) {
    const ArenaMark start = arena_mark(l->scratch);
    const double *drifts = drifts_of(l);
    bool *fits = NEW(l->scratch, bool, l->zones.count), *stands = NEW(l->scratch, bool, l->zones.count);
    for (int z = 1; z < l->zones.count; z++) {
        const Zone *zone = &l->zones.at[z];
        fits[z] = fits_truly(l, zone, drifts);
        stands[z] = zone->hinted || (fits[z] && zone->vertices.count >= LARGE_ZONE);
    }
    for (bool more = true; more;) {
        more = false;
        for (int z = 1; z < l->zones.count; z++)
            if (fits[z] && !stands[z] && is_supported(l, z, stands)) more = stands[z] = true;
    }
    for (int v = 0; v < l->count; v++)
        if (!stands[l->owner[v]]) l->owner[v] = FREE_ZONE;
    arena_rewind(l->scratch, start);
}
