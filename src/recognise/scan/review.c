// The cells have found the wide faces. On narrow ones they take the blur for the shape, so each zone is tried again.
#include "recognise/fit/refine.h"
#include "recognise/scan/labeller.h"

enum {
    ROUNDS = 4,
    MERGED_NEIGHBOURS = 4, // that a zone is tried with
    PROBES = 12,           // vertices that tell whether a zone is sure
    LARGER = 12,           // times: so much larger a zone gets no new surface for the sake of its neighbour
    REFITTED_VERTICES = 1000,
    COMPARED_VERTICES = 64,
};
// What departs from a face by less than this many times the warp, and this slope, is a blemish of it.
static const double SHALLOW = 3, GENTLE = 15 * DEGREE;
// On a lumpy area it may be this many times as deep as the lumps, up to so many times the warp.
static const double LUMPS = 8, DEEPEST = 10;
// A zone of which more than this share is clear of its borders, and fits well, is no accident.
static const double WIDE = 0.5, WELL = 0.3;
// A zone is tried again once this share of its vertices have been near a change.
static const double NEWS = 0.15;
// A surface is replaced only by one that saves this many nats.
static const double INERTIA = 1;
// Zones may be one if their normals differ by less than this along their border.
static const double ALIKE = 50 * DEGREE;

static bool is_sure(const Labeller *l, Ints vertices) {
    int clear = 0;
    double cost = 0;
    for (int i = 0; i < PROBES; i++) {
        const int v = vertices.at[spread_pick(i % vertices.count, min_int(PROBES, vertices.count), vertices.count)];
        clear += vicinity_of(l, v).count == 1;
        cost += l->costs[v];
    }
    return clear > WIDE * PROBES && cost < WELL * PROBES;
}

bool reshape_zones(Labeller *l, const int *zones, int count) {
    const Zone known[2] = {l->zones.at[zones[0]], l->zones.at[zones[count - 1]]};
    if (known[0].hinted || known[1].hinted) return false;
    const int fresh = add_zone(l, known[0]);
    for (int i = 0; i < count; i++) {
        const Ints vertices = vertices_of(l, zones[i]);
        EACH (v, vertices) give(l, *v, fresh);
    }
    if (!choose_shape(l, fresh, known, count)) return false;
    Zone *zone = &l->zones.at[fresh];
    if (count == 1 && zone->freedom && zone->freedom == known->freedom && zone->surface.kind == known->surface.kind)
        return false;
    Vicinity *vicinities;
    const int sampled = sample_zone(l, fresh, REFITTED_VERTICES, &vicinities);
    refit_zone(l, zone, vicinities, sampled);
    move_zone_borders(l, vertices_of(l, fresh));
    return true;
}

// A dent or a warp is shallow, and slopes gently.
bool passes_for(const Labeller *l, const Zone *other, const Zone *zone, Ints vertices, double slope) {
    const int count = min_int(vertices.count, COMPARED_VERTICES);
    double tilt = 0, off = 0, misses[COMPARED_VERTICES];
    for (int i = 0; i < count; i++) {
        const Vec3 point = l->denoised[vertices.at[spread_pick(i, count, vertices.count)]];
        const Foot own = zone_foot(zone, point), foot = zone_foot(other, point);
        tilt += 2 * (1 - dot(own.normal, foot.normal)) / count;
        off += squared(own.distance - foot.distance) / count;
        misses[i] = fabs(own.distance);
    }
    const double lumps = LUMPS * quantile(misses, count, 0.5);
    const double depth = clamp(lumps, SHALLOW * l->waviness, DEEPEST * l->waviness);
    return tilt < squared(slope) && off < squared(depth);
}

// The larger comes first.
static bool merge(Labeller *l, const int zones[2]) {
    const Ints large = vertices_of(l, zones[0]), small = vertices_of(l, zones[1]);
    const Zone *at = l->zones.at;
    if (!at[zones[1]].hinted && passes_for(l, &at[zones[0]], &at[zones[1]], small, GENTLE)) {
        EACH (v, small) give(l, *v, zones[0]);
        move_zone_borders(l, small);
        return close_trial(l, INFINITY);
    }
    if (small.count * LARGER <= large.count || !reshape_zones(l, zones, 2)) return close_trial(l, -INFINITY);
    at = l->zones.at;
    const Zone *both = &at[l->zones.count - 1];
    const bool alike =
        passes_for(l, both, &at[zones[0]], large, GENTLE) && passes_for(l, both, &at[zones[1]], small, GENTLE);
    return close_trial(l, alike ? INFINITY : -INERTIA);
}

bool may_be_one(const Labeller *l, Ints vertices, int other) {
    double likeness = 0, count = 0;
    EACH (v, vertices)
        EACH (u, neighbours_at(l, *v)) {
            if (l->owner[*u] != other) continue;
            likeness += dot(zone_foot(&l->zones.at[l->owner[*v]], l->denoised[*v]).normal,
                            zone_foot(&l->zones.at[other], l->denoised[*v]).normal);
            count++;
        }
    return likeness > cos(ALIKE) * count;
}

static void review_zone(Labeller *l, int zone) {
    const Ints vertices = vertices_of(l, zone);
    int news = 0;
    EACH (v, vertices) news += l->touched[*v] >= l->round - 1;
    if (news <= NEWS * vertices.count) return;
    const bool sure = l->zones.at[zone].hinted || is_sure(l, vertices);
    if (!sure) share_zone(l, zone);
    if (close_trial(l, 0)) return;
    const Ranking beside = zones_beside(l, zone, vertices);
    int tried = 0;
    EACH (next, beside) {
        if (!may_be_one(l, vertices, next->index) || tried++ >= MERGED_NEIGHBOURS) continue;
        const bool smaller = l->zones.at[next->index].count <= vertices.count;
        if (merge(l, smaller ? (int[]){zone, next->index} : (int[]){next->index, zone})) return;
    }
    if (!reshape_zones(l, &zone, 1)) {
        close_trial(l, -INFINITY);
        return;
    }
    const Zone *old = &l->zones.at[zone], *fresh = &l->zones.at[l->zones.count - 1];
    const bool plainer = is_plainer(fresh, old) && passes_for(l, fresh, old, vertices, SLIGHT_SLOPE);
    close_trial(l, plainer || is_overfitted(l, old, vertices) ? INFINITY : -INERTIA);
}

// The largest go first, since they guide the others. What a trial makes is tried in its turn.
static void review_each(Labeller *l) {
    const ArenaMark start = arena_mark(l->scratch);
    Ranking order = {0};
    for (int listed = FREE_ZONE + 1; !out_of_time(l->run);) {
        for (; listed < l->zones.count; listed++)
            heap_push(l->scratch, &order, (Ranked){-l->zones.at[listed].count, listed});
        if (!order.count) break;
        const int zone = heap_pop(&order).index;
        const ArenaMark before = arena_mark(l->scratch);
        if (l->zones.at[zone].count) review_zone(l, zone);
        arena_rewind(l->scratch, before);
    }
    arena_rewind(l->scratch, start);
}

static void settle_zones(Labeller *l) {
    const ArenaMark start = arena_mark(l->scratch);
    move_zone_borders(l, (Ints){sets_new(l->scratch, l->count), l->count, l->count});
    refit_zones(l);
    part_zones(l);
    arena_rewind(l->scratch, start);
}

void review_zones(Labeller *l) {
    for (int round = 0; round < ROUNDS; round++) {
        l->round++;
        review_each(l);
        settle_zones(l);
        if (round + 1 < ROUNDS) seed_zones(l);
    }
}
