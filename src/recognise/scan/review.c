// Once every vertex has a zone: refits the zones, and finds those that are too many.
#include "recognise/scan/labeller.h"

#include <stdlib.h>
#include <string.h>

enum { FITTED_POINTS = 4000, COMPARED_POINTS = 300, ENOUGH_POINTS = 30 };
// A zone must remove this many variances of the squared error, and this share of a variance for each of its points.
static const double VARIANCES = 30, SHARE = 0.35;
// A zone is looked at again once this share of its vertices has changed.
static const double CHANGED = 0.02;
// A simpler kind is not worth a closer look if it leaves more than this many noises, and is another shape if its
// normals differ by this much on average.
static const double DEMOTED_SCATTER = 3, DEMOTED_TURN = 6 * DEGREE;
// What rounding takes off an edge or a tip, as a share of the blur: the root mean square.
static const double ROUNDED_OFF = 0.14;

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

// How much more squared error the vertices have on the nearest of some surfaces than on their own.
static double loss_of(const Labeller *l, Ints vertices, const Zone *own, const Zone *others, int count) {
    const int taken = min_int(vertices.count, COMPARED_POINTS);
    double loss = 0;
    for (int i = 0; i < taken; i++) {
        const int v = vertices.at[spread_pick(i, taken, vertices.count)];
        const Zone *nearest = own;
        double least = INFINITY;
        for (int k = 0; k < count && v < l->measured; k++) {
            const Foot foot = zone_foot(&others[k], l->calm[v]);
            if (dot(foot.normal, l->normals[v]) < 0 || fabs(foot.distance) >= least) continue;
            least = fabs(foot.distance);
            nearest = &others[k];
        }
        if (least == INFINITY && v < l->measured) return INFINITY;
        loss += squared(zone_foot(nearest, l->points[v]).distance) - squared(zone_foot(own, l->points[v]).distance);
    }
    return loss * vertices.count / taken;
}

static double worth_of(const Labeller *l, int vertices) {
    return VARIANCES * bulk_variance(l) +
           vertices * greater(SHARE * squared(l->grain.noise), squared(MOST_WARP * l->grain.spacing));
}

typedef LIST(Zone) Zones;

static Zones neighbours_of_zone(Labeller *l, int z, bool smooth_only) {
    Zones others = {0};
    EACH (b, l->borders_of[z]) {
        const int other = other_zone(&l->borders.at[*b], z);
        if (other != FREE_ZONE && (!smooth_only || meet_smoothly(l, &l->borders.at[*b])))
            PUSH(l->scratch, others, l->zones.at[other]);
    }
    return others;
}

// A zone that has run on into a tangent neighbour needs more parameters to follow it there.
static void demote(Labeller *l, int z, Ints vertices) {
    Zone *zone = &l->zones.at[z];
    Zones others = neighbours_of_zone(l, z, true);
    const bool alone = !others.count || is_corner(zone);
    PUSH(l->scratch, others, *zone);
    Zone *simpler = &others.at[others.count - 1];
    for (SurfaceKind kind = 0; kind < zone->surface.kind && !alone; kind++) {
        if (kind == SURFACE_SPHERE && zone->surface.kind != SURFACE_TORUS) continue;
        *simpler = *zone;
        if (fit_zone_as(l, kind, simpler, vertices) > DEMOTED_SCATTER * l->grain.noise) continue;
        refit_zone(l, simpler, vertices, COMPARED_POINTS);
        double turn = 0;
        EACH (v, vertices)
            turn += distance(zone_foot(zone, l->points[*v]).normal, zone_foot(simpler, l->points[*v]).normal);
        if (turn < DEMOTED_TURN * vertices.count &&
            loss_of(l, vertices, zone, others.at, others.count) < worth_of(l, vertices.count) / 2)
            *zone = *simpler;
    }
}

void refit_zones(Labeller *l) {
    for (int z = FREE_ZONE + 1; z < l->zones.count; z++) {
        Zone *zone = &l->zones.at[z];
        const ArenaMark start = arena_mark(l->scratch);
        const Ints vertices = trusted_vertices(l, zone);
        zone->fresh |= abs(vertices.count - zone->trusted) > CHANGED * vertices.count;
        if (!zone->hinted && zone->fresh) {
            choose_surface(l, zone, vertices, false, NULL);
            demote(l, z, vertices);
        }
        if (!zone->constructed) refit_zone(l, zone, vertices, FITTED_POINTS);
        zone->trusted = vertices.count;
        arena_rewind(l->scratch, start);
    }
}

static bool join_zones(Labeller *l, int a, int b) {
    Zone *large = &l->zones.at[a], *small = &l->zones.at[b];
    if (large->vertices.count < small->vertices.count) return join_zones(l, b, a);
    if (small->hinted || large->constructed || !meet_smoothly(l, border_between(l, a, b))) return false;
    const Ints parts[2] = {trusted_vertices(l, large), trusted_vertices(l, small)};
    Ints all = {0};
    for (int k = 0; k < 2; k++)
        EACH (v, parts[k]) PUSH(l->scratch, all, *v);
    Zone both = *large;
    if (small->guides > both.guides && small->vertices.count > large->vertices.count / 3) {
        memcpy(both.axes, small->axes, sizeof both.axes);
        both.guides = small->guides;
    }
    if (large->hinted || !isfinite(choose_surface(l, &both, all, false, NULL))) both = *large;
    if (loss_of(l, parts[0], large, &both, 1) > worth_of(l, parts[0].count) ||
        loss_of(l, parts[1], small, &both, 1) > worth_of(l, parts[1].count))
        return false;
    EACH (v, small->vertices) l->owner[*v] = a;
    *large = both;
    return true;
}

static bool is_needless(Labeller *l, int z) {
    const Zone *zone = &l->zones.at[z];
    if (zone->hinted) return false;
    if (is_rounding(l, zone, zone->vertices)) return true;
    const Zones others = neighbours_of_zone(l, z, false);
    const double rounded = squared(ROUNDED_OFF * l->blur) * zone->vertices.count;
    bool strip = true;
    EACH (v, zone->vertices) strip &= l->depth[*v] * l->grain.spacing <= 2 * l->blur;
    return loss_of(l, zone->vertices, zone, others.at, others.count) <
           worth_of(l, zone->vertices.count) + strip * rounded;
}

// A zone whose neighbour has changed waits for the next census.
bool simplify_zones(Labeller *l) {
    const ArenaMark start = arena_mark(l->scratch);
    bool *changed = NEW(l->scratch, bool, l->zones.count), any = false;
    EACH (border, l->borders) {
        const int a = border->zones[0], b = border->zones[1];
        if (a == FREE_ZONE || !(l->zones.at[a].fresh || l->zones.at[b].fresh)) continue;
        if (!changed[a] && !changed[b] && join_zones(l, a, b)) any = changed[a] = changed[b] = true;
    }
    for (int z = 0; z < l->zones.count; z++) l->zones.at[z].fresh = changed[z];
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
