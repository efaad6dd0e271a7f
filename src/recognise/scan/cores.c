// Seeds are taken flattest first. A vertex joins if the mean distance of it and its neighbours is within the drift:
// that is surer than its own, and keeps a core a step away from every sharp edge.
#include "recognise/scan/labeller.h"

enum { SEED_VERTICES = 30, FEWEST_VERTICES = 14, REFITTED_POINTS = 600, MOST_ROUNDS = 14 };
// A surface is trusted over this many times the area that it was fitted to.
enum { EXTRAPOLATION = 4 };
// A seed fits within this many noises, and a vertex within the second number of drifts.
static const double SEED_SCATTER = 1.5, DRIFTS = 3.5;
static const double MOST_TILT = 30 * DEGREE;
// A core that grows by less than this share is complete. Another kind must reach this many times as far.
static const double COMPLETE = 0.03, FARTHER = 1.3;

static const double COVERED = 0.75; // of its vertices

static double offset_of(Labeller *l, const Zone *zone, int v) {
    if (mark(&l->known, v)) l->off[v] = surface_foot(&zone->surface, l->points[v]).distance;
    return l->off[v];
}

static bool may_join(Labeller *l, const Zone *zone, int v) {
    if (v >= l->measured) return false;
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

static Ints spread(Labeller *l, Zone *zone, Ints core) {
    for (int round = 0; round < MOST_ROUNDS; round++) {
        const int before = core.count;
        core = flood(l, zone, core, EXTRAPOLATION * before);
        if (core.count < FEWEST_VERTICES || core.count < (1 + COMPLETE) * before) break;
        refit_zone(l, zone, without_rim(l, core), REFITTED_POINTS);
    }
    return core;
}

// A strip of a cylinder passes for a plane. What tells them apart is that the cylinder goes on.
static Ints grow(Labeller *l, Zone *zone, Ints seed) {
    Ints core = spread(l, zone, seed);
    for (int before = 0; core.count >= FEWEST_VERTICES && core.count > FARTHER * before;) {
        Rivals rivals = {0};
        before = core.count;
        choose_surface(l, zone, without_rim(l, core), false, &rivals);
        const Ints start = core = spread(l, zone, core);
        for (int i = 0; i < rivals.count && start.count >= FEWEST_VERTICES; i++) {
            const Ints larger = spread(l, &rivals.at[i], start);
            if (larger.count < FARTHER * core.count) continue;
            *zone = rivals.at[i];
            core = larger;
        }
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

// Whether the seed is only a rough spot of the zone beside it.
static bool is_explained(Labeller *l, Ints seed) {
    marks_clear(&l->seen);
    EACH (v, seed)
        EACH (u, neighbours_at(l, *v)) {
            if (l->owner[*u] <= FREE_ZONE || !mark(&l->seen, l->owner[*u])) continue;
            double sum = 0;
            EACH (w, seed) sum += fabs(zone_foot(&l->zones.at[l->owner[*u]], l->points[*w]).distance);
            if (sum < seed.count * (l->grain.noise + DRIFTS * l->grain.drift)) return true;
        }
    return false;
}

// A core takes the place of those that it covers, and otherwise only what is still free.
static void claim(Labeller *l, Zone zone, Ints core) {
    int *covered = NEW(l->scratch, int, l->zones.count);
    Ints taken = {0};
    EACH (v, core)
        if (l->owner[*v] > FREE_ZONE) covered[l->owner[*v]]++;
    EACH (v, core)
        if (l->owner[*v] == NO_ZONE || covered[l->owner[*v]] > COVERED * l->zones.at[l->owner[*v]].vertices.count)
            PUSH(l->arena, taken, *v);
    if (taken.count < max_int(FEWEST_VERTICES, core.count / 3)) return;
    for (int z = FREE_ZONE + 1; z < l->zones.count; z++) {
        if (covered[z] <= COVERED * l->zones.at[z].vertices.count) continue;
        EACH (v, l->zones.at[z].vertices)
            if (l->owner[*v] == z) l->owner[*v] = NO_ZONE;
    }
    EACH (v, taken) l->owner[*v] = l->zones.count;
    zone.vertices = taken;
    PUSH(l->arena, l->zones, zone);
}

// Returns the vertices from which no other seed need be tried.
static Ints sprout(Labeller *l, int from) {
    Ints seed = vertices_around(l->scratch, &l->neighbours, from, SEED_VERTICES, l->owner, &l->seen);
    if (seed.count < SEED_VERTICES || is_explained(l, seed)) return seed;
    Zone zone = {0};
    const Ints middle = {seed.at, FEWEST_VERTICES, FEWEST_VERTICES}; // all that a small plane has clear of its edges
    const double most = SEED_SCATTER * l->grain.noise;
    const bool whole = choose_surface(l, &zone, seed, true, NULL) <= most && !is_rounding(l, &zone, seed);
    if (!whole && fit_zone_as(l, SURFACE_PLANE, &zone, middle) > most / SEED_SCATTER) return seed;
    const Ints core = grow(l, &zone, whole ? seed : middle);
    if (core.count < FEWEST_VERTICES || is_rounding(l, &zone, core)) return seed;
    claim(l, zone, core);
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
