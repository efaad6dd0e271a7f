// Seeds are taken flattest first. A vertex joins if the mean distance of it and its neighbours is within the drift:
// that is surer than its own, and keeps a core a step away from every sharp edge.
#include "scan/labeller.h"

enum { SEED_VERTICES = 30, FEWEST_VERTICES = 24, REFITTED_POINTS = 600, MOST_ROUNDS = 14 };
// A surface is trusted over this many times the area that it was fitted to.
enum { EXTRAPOLATION = 4 };
// A seed fits within this many noises, and a vertex within the second number of drifts.
static const double SEED_SCATTER = 1.5, DRIFTS = 3.5;
static const double MOST_TILT = 30 * DEGREE;
// A core that grows by less than this share is complete.
static const double COMPLETE = 0.02;

static double offset_of(Labeller *l, const Zone *zone, int v) {
    if (mark(&l->known, v)) l->off[v] = surface_foot(&zone->surface, l->points[v]).distance;
    return l->off[v];
}

static bool may_join(Labeller *l, const Zone *zone, int v) {
    if (l->owner[v] != NO_ZONE || v >= l->measured) return false;
    double sum = offset_of(l, zone, v), count = 1;
    EACH (u, neighbours_at(l, v)) {
        sum += *u < l->measured ? offset_of(l, zone, *u) : 0;
        count += *u < l->measured;
    }
    return fabs(sum) <= DRIFTS * l->grain.drift * count &&
           dot(zone_foot(zone, l->points[v]).normal, l->normals[v]) > cos(MOST_TILT);
}

static Ints flood(Labeller *l, const Zone *zone, Ints seed, int most) {
    Ints core = {0};
    marks_clear(&l->seen);
    marks_clear(&l->known);
    EACH (v, seed)
        if (mark(&l->seen, *v) && may_join(l, zone, *v)) PUSH(l->scratch, core, *v);
    for (int i = 0; i < core.count && core.count < most; i++)
        EACH (v, neighbours_at(l, core.at[i]))
            if (mark(&l->seen, *v) && may_join(l, zone, *v)) PUSH(l->scratch, core, *v);
    return core;
}

// The rim of a core has begun to leave its surface.
static Ints without_rim(Labeller *l, Ints core) {
    Ints inner = {0};
    marks_clear(&l->seen);
    EACH (v, core) mark(&l->seen, *v);
    EACH (v, core) {
        bool within = true;
        EACH (u, neighbours_at(l, *v)) within &= marked(&l->seen, *u);
        if (within) PUSH(l->scratch, inner, *v);
    }
    return 2 * inner.count > core.count && inner.count > 2 * SEED_VERTICES ? inner : core;
}

// The kind is chosen again whenever growth stalls: a strip of a cylinder passes for a plane until then.
static Ints grow(Labeller *l, Zone *zone, Ints seed) {
    Ints core = seed;
    for (int round = 0, chosen_at = 0; round < MOST_ROUNDS; round++) {
        const int before = core.count;
        core = flood(l, zone, core, EXTRAPOLATION * before);
        if (core.count < FEWEST_VERTICES) break;
        if (core.count > (1 + COMPLETE) * before)
            refit_zone(l, zone, without_rim(l, core), REFITTED_POINTS);
        else if (core.count > (1 + 5 * COMPLETE) * chosen_at) {
            chosen_at = core.count;
            choose_surface(l, zone, without_rim(l, core), false);
        } else
            break;
    }
    return core;
}

static Ranking flattest_first(Labeller *l) {
    Ranking order = {0};
    double *bend = NEW(l->scratch, double, l->count);
    for (int v = 0; v < l->count; v++)
        EACH (u, neighbours_at(l, v)) bend[v] += 1 - dot(l->normals[v], l->normals[*u]);
    for (int v = 0; v < l->measured; v++) {
        if (l->owner[v] != NO_ZONE) continue;
        double sum = bend[v];
        EACH (u, neighbours_at(l, v)) sum += bend[*u];
        PUSH(l->scratch, order, (Ranked){sum, v});
    }
    sort_ranked(order.at, order.count);
    return order;
}

// Returns the vertices from which no other seed need be tried.
static Ints sprout(Labeller *l, int from) {
    Ints seed = vertices_around(l->scratch, &l->neighbours, from, SEED_VERTICES, l->owner, &l->seen);
    if (seed.count < FEWEST_VERTICES) return seed;
    Zone zone = {0};
    if (choose_surface(l, &zone, seed, true) > SEED_SCATTER * l->grain.noise || is_rounding(l, &zone, seed)) return seed;
    const Ints core = grow(l, &zone, seed);
    if (core.count < FEWEST_VERTICES || is_rounding(l, &zone, core)) return seed;
    EACH (v, core) l->owner[*v] = l->zones.count;
    PUSH(l->arena, l->zones, zone);
    return core;
}

void grow_cores(Labeller *l) {
    const ArenaMark start = arena_mark(l->scratch);
    const Ranking order = flattest_first(l);
    bool *tried = NEW(l->scratch, bool, l->count);
    EACH (next, order) {
        if (tried[next->index] || l->owner[next->index] != NO_ZONE || out_of_time(l->run)) continue;
        const ArenaMark before = arena_mark(l->scratch);
        const Ints done = sprout(l, next->index);
        EACH (v, done) tried[*v] = true;
        arena_rewind(l->scratch, before);
    }
    arena_rewind(l->scratch, start);
}
