// A face that is missing shows as an edge that has lost too much, as a border between surfaces that do not meet, or as
// a zone that fits badly. Each such place is the seed of a new zone.
#include "recognise/scan/labeller.h"

// A seed has so many vertices, and each of so many floods may make it so many times as large.
enum { SEED_VERTICES = 24, MOST_FLOODS = 7, GROWTH = 3 };
enum { MOST_ENDS = 3 }; // the zones at the ends of a border that may run on along it
// Vertices that cost more than this on average are worth a trial.
static const double COSTLY = 0.75;
// The normals of a seed keep within this angle.
static const double SEED_SPREAD = 30 * DEGREE;
// A new zone takes a vertex that it suits worse by this much, and any on a border that clashes by so much.
static const double HEAD_START = 0.3, CLASHING = 0.5;
// It must lean this far that way.
static const double LEAST_LEAN = 0.1;
// A seed is given up if it has raised the cost by more than this, beyond its price.
static const double HOPE = 4;

static bool is_claimed(const Labeller *l, int zone, int v) {
    const Zone *claimant = &l->zones.at[zone];
    if (l->zones.at[l->owner[v]].hinted) return false;
    if (unfitness(l, claimant, v) < unfitness(l, &l->zones.at[l->owner[v]], v) + HEAD_START)
        return l->owner[v] != FREE_ZONE || unfitness(l, claimant, v) < 1;
    const Foot foot = zone_foot(claimant, l->denoised[v]);
    if (l->costs[v] < COSTLY || fabs(foot.distance) > l->grain.spacing || dot(foot.normal, l->normals[v]) < LEAST_LEAN)
        return false;
    Vicinity vicinity = vicinity_of(l, v);
    for (int i = 1; i < vicinity.count; i++) vicinity.at[i].beside &= vicinity.at[i].zone != zone;
    return l->owner[v] != FREE_ZONE && forecast(l, &vicinity).clash > CLASHING;
}

// All are chosen before any is taken, since that would mend the clash beside it.
static void flood(Labeller *l, int zone) {
    Ints front = vertices_of(l, zone);
    const int most = GROWTH * front.count;
    marks_clear(&l->seen);
    for (int i = 0; i < front.count && front.count < most; i++)
        EACH (u, neighbours_at(l, front.at[i]))
            if (l->owner[*u] != zone && mark(&l->seen, *u) && is_claimed(l, zone, *u)) PUSH(l->scratch, front, *u);
    EACH (v, front) give(l, *v, zone);
}

// Zones that the trial has taken most of may as well go.
static void clear_remains(Labeller *l, int taker) {
    int *lost = NEW(l->scratch, int, l->zones.count);
    EACH (move, l->trial) lost[move->zone]++;
    for (int z = FREE_ZONE + 1; z < l->zones.count; z++) {
        if (z == taker || !l->zones.at[z].count || l->zones.at[z].count > lost[z]) continue;
        const double before = trial_rise(l);
        const int moves = l->trial.count;
        share_zone(l, z);
        if (trial_rise(l) > before) undo_moves(l, moves);
    }
}

bool grow_zone(Labeller *l, Ints seed, double hope) {
    const int zone = add_zone(l, (Zone){0});
    EACH (v, seed) give(l, *v, zone);
    if (!choose_shape(l, zone, NULL, 0)) return false;
    for (int round = 0; round < MOST_FLOODS; round++) {
        const int before = l->zones.at[zone].count;
        flood(l, zone);
        move_zone_borders(l, vertices_of(l, zone));
        const Zone known = l->zones.at[zone];
        if (!round && trial_rise(l) > zone_price(l, &known, known.count) + hope) return false;
        if (!choose_shape(l, zone, &known, 1)) return false;
        if (known.count - before <= before / SPECK) break;
    }
    move_zone_borders(l, vertices_of(l, zone));
    clear_remains(l, zone);
    return true;
}

static void try_seed(Labeller *l, Ints seed) { close_trial(l, grow_zone(l, seed, HOPE) ? 0 : -INFINITY); }

Ints border_through(Labeller *l, int first, int second) {
    const int zones[2] = {l->owner[first], l->owner[second]};
    Ints strip = {0};
    marks_clear(&l->seen);
    mark(&l->seen, first);
    PUSH(l->scratch, strip, first);
    for (int i = 0; i < strip.count; i++)
        EACH (u, neighbours_at(l, strip.at[i]))
            if (l->owner[*u] == zones[l->owner[strip.at[i]] == zones[0]] && mark(&l->seen, *u))
                PUSH(l->scratch, strip, *u);
    return strip;
}

static bool is_worth_trial(const Labeller *l, Ints vertices) {
    double cost = 0;
    int touched = 0;
    EACH (v, vertices) {
        cost += l->costs[*v];
        touched = max_int(touched, l->touched[*v]);
    }
    return cost > COSTLY * vertices.count && touched >= l->round - 1;
}

// A narrow zone that ends at the border may run on along it.
static bool extend_along(Labeller *l, Ints strip, const int sides[2]) {
    const Ranking ends = zones_beside(l, sides[0], strip);
    for (int i = 0; i < min_int(ends.count, MOST_ENDS + 1); i++) {
        const int zone = ends.at[i].index;
        if (zone == sides[1]) continue;
        EACH (v, strip)
            if (fabs(zone_foot(&l->zones.at[zone], l->denoised[*v]).distance) < 2 * l->grain.spacing) give(l, *v, zone);
        move_zone_borders(l, strip);
        if (close_trial(l, 0)) return true;
    }
    return false;
}

static void seed_on_borders(Labeller *l) {
    int *tried_with = ints_filled(l->scratch, l->count, NO_ZONE);
    const ArenaMark start = arena_mark(l->scratch);
    for (int v = 0; v < l->count && !out_of_time(l->run); v++)
        EACH (u, neighbours_at(l, v)) {
            const int sides[2] = {l->owner[v], l->owner[*u]};
            if (sides[0] == FREE_ZONE || sides[0] >= sides[1] || tried_with[v] == sides[1]) continue;
            const Ints strip = border_through(l, v, *u);
            EACH (w, strip)
                if (l->owner[*w] == sides[0]) tried_with[*w] = sides[1];
            if (is_worth_trial(l, strip) && !extend_along(l, strip, sides) && strip.count >= 2 * SPECK)
                try_seed(l, strip);
            arena_rewind(l->scratch, start);
        }
}

static Ints seed_around(Labeller *l, int first) {
    Ints seed = {0};
    marks_clear(&l->seen);
    mark(&l->seen, first);
    PUSH(l->scratch, seed, first);
    for (int i = 0; i < seed.count && seed.count < SEED_VERTICES; i++)
        EACH (u, neighbours_at(l, seed.at[i]))
            if (mark(&l->seen, *u) && l->costs[*u] > COSTLY / 2 &&
                dot(l->normals[*u], l->normals[first]) > cos(SEED_SPREAD))
                PUSH(l->scratch, seed, *u);
    return seed;
}

// Those that face most away from their zones go first: they are the middles of what is missing.
static void seed_at_misfits(Labeller *l) {
    Ranking order = {0};
    for (int v = 0; v < l->measured; v++)
        if (l->costs[v] > COSTLY && l->owner[v] != FREE_ZONE)
            PUSH(l->scratch, order, (Ranked){-unfitness(l, &l->zones.at[l->owner[v]], v), v});
    sort_ranked(order.at, order.count);
    Marks tried = marks_new(l->scratch, l->count);
    const ArenaMark start = arena_mark(l->scratch);
    EACH (next, order) {
        if (marked(&tried, next->index) || l->costs[next->index] <= COSTLY || out_of_time(l->run)) continue;
        const Ints seed = seed_around(l, next->index);
        if (seed.count >= SPECK && is_worth_trial(l, seed)) try_seed(l, seed);
        EACH (v, seed) {
            mark(&tried, *v);
            EACH (u, neighbours_at(l, *v))
                if (seed.count >= SPECK) mark(&tried, *u);
        }
        arena_rewind(l->scratch, start);
    }
}

// The cells give up on a face that the scanner saw badly.
static void seed_in_free_areas(Labeller *l) {
    bool *free = NEW(l->scratch, bool, l->count);
    for (int v = 0; v < l->count; v++) free[v] = l->owner[v] == FREE_ZONE;
    const Groups areas = vertex_clusters(l->scratch, &l->neighbours, free);
    for (int a = 0; a < areas.count; a++) {
        const int zone = add_zone(l, (Zone){0});
        EACH (v, group_at(&areas, a)) give(l, *v, zone);
        bool near = choose_shape(l, zone, NULL, 0);
        if (near) move_zone_borders(l, group_at(&areas, a));
        close_trial(l, near && keeps_to_scan(l) ? 0 : -INFINITY);
    }
}

void seed_zones(Labeller *l) {
    const ArenaMark start = arena_mark(l->scratch);
    if (!l->zones.at[FREE_ZONE].hinted) seed_in_free_areas(l);
    seed_on_borders(l);
    seed_at_misfits(l);
    arena_rewind(l->scratch, start);
}
