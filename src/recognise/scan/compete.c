// A vertex goes to the zone whose surface is nearest and faces its way, with a price on the length of the borders
// (iterated conditional modes). Where the scan is rounded, the normal decides, so a narrow face keeps a strip of it.
#include "recognise/scan/labeller.h"

// In nats: for each neighbour in another zone, for a normal that is off by a radian, and for a free-form vertex.
static const double BORDER_PRICE = 0.4, TILT_PRICE = 8, FREE_PRICE = 1.5;
// Faces within this angle of parallel, and so many errors apart, need a third between them. Its loss costs this much.
static const double PARALLEL = 15 * DEGREE, APART = 4, BREACH = 20;
// A piece of less than this share of its zone is a scrap, unless it has so many vertices.
static const double SCRAP = 0.15;
enum { LARGEST_SCRAP = 40, MOST_MOVES = 30 };

double unfitness(const Labeller *l, const Zone *zone, int v) {
    if (zone == l->zones.at + FREE_ZONE) return FREE_PRICE;
    const Foot foot = zone_foot(zone, l->denoised[v]);
    const double off = foot.distance / l->errors[v], spacings = foot.distance / l->grain.spacing;
    return log1p(off * off) / 2 + spacings * spacings + 2 * TILT_PRICE * (1 - dot(foot.normal, l->normals[v]));
}

static bool cannot_meet(const Labeller *l, int a, int b, int v) {
    if (a == b || a == FREE_ZONE || b == FREE_ZONE) return false;
    const Foot first = zone_foot(&l->zones.at[a], l->denoised[v]), second = zone_foot(&l->zones.at[b], l->denoised[v]);
    const double cosine = dot(first.normal, second.normal);
    const double apart = fabs(first.distance - copysign(1, cosine) * second.distance);
    return fabs(cosine) > cos(PARALLEL) &&
           apart > APART * plain_error(l->grain) + l->grain.spacing * sqrt(greater(1 - cosine * cosine, 0));
}

static double price_in(const Labeller *l, int v, int zone) {
    double price = unfitness(l, &l->zones.at[zone], v);
    int last = zone;
    bool breach = false;
    EACH (u, neighbours_at(l, v)) {
        if (l->owner[*u] == zone) continue;
        price += BORDER_PRICE;
        if (l->owner[*u] != last && l->owner[*u] != l->owner[v] && zone != l->owner[v])
            breach |= cannot_meet(l, zone, last = l->owner[*u], v);
    }
    return price + breach * BREACH;
}

bool is_bridge(const Labeller *l, int v) {
    const Ints around = neighbours_at(l, v);
    int runs = 0;
    for (int i = 0; i < around.count; i++)
        runs += l->owner[around.at[i]] == l->owner[v] && l->owner[around.at[(i + 1) % around.count]] != l->owner[v];
    return runs > 1;
}

static bool reconsider(Labeller *l, int v) {
    const int own = l->owner[v];
    if (l->zones.at[own].count <= SPECK || (own == FREE_ZONE && l->zones.at[own].hinted)) return false;
    int best = own, last = own;
    double least = INFINITY;
    EACH (u, neighbours_at(l, v)) {
        const int zone = l->owner[*u];
        if (zone == own || zone == best || zone == last) continue;
        if (last == own && is_bridge(l, v)) return false;
        if (last == own) least = price_in(l, v, own);
        const double price = price_in(l, v, last = zone);
        if (price < least) best = zone;
        least = lesser(price, least);
    }
    give(l, v, best);
    return best != own;
}

void move_zone_borders(Labeller *l, Ints active) {
    const ArenaMark start = arena_mark(l->scratch);
    for (int pass = 0; pass < MOST_MOVES && active.count; pass++) {
        Ints next = {0};
        marks_clear(&l->seen);
        EACH (v, active) {
            if (!reconsider(l, *v)) continue;
            EACH (u, neighbours_at(l, *v))
                if (mark(&l->seen, *u)) PUSH(l->scratch, next, *u);
        }
        active = next;
    }
    arena_rewind(l->scratch, start);
}

typedef struct {
    Ranking heap;
    LIST(Move) moves;
} Offers;

static void offer(Labeller *l, int v, int zone, Offers *offers) {
    heap_push(l->scratch, &offers->heap, (Ranked){unfitness(l, &l->zones.at[zone], v), offers->moves.count});
    PUSH(l->scratch, offers->moves, (Move){v, zone});
}

void share_zone(Labeller *l, int zone) {
    const ArenaMark start = arena_mark(l->scratch);
    const Ints vertices = vertices_of(l, zone);
    Offers offers = {0};
    EACH (v, vertices)
        EACH (u, neighbours_at(l, *v))
            if (l->owner[*u] != zone) offer(l, *v, l->owner[*u], &offers);
    while (offers.heap.count) {
        const Move move = offers.moves.at[heap_pop(&offers.heap).index];
        if (l->owner[move.vertex] != zone) continue;
        give(l, move.vertex, move.zone);
        EACH (u, neighbours_at(l, move.vertex))
            if (l->owner[*u] == zone) offer(l, *u, move.zone, &offers);
    }
    EACH (v, vertices)
        if (l->owner[*v] == zone) give(l, *v, FREE_ZONE);
    move_zone_borders(l, vertices);
    arena_rewind(l->scratch, start);
}

static bool are_akin(const Labeller *l, int a, int b) {
    return a == b || (l->zones.at[a].label && l->zones.at[a].label == l->zones.at[b].label);
}

void part_zones(Labeller *l) {
    const ArenaMark start = arena_mark(l->scratch);
    int *piece = sets_new(l->scratch, l->count);
    for (int v = 0; v < l->count; v++)
        EACH (u, neighbours_at(l, v))
            if (*u < v && are_akin(l, l->owner[*u], l->owner[v])) sets_join(piece, *u, v);
    const Groups pieces = groups_by_key(l->scratch, piece, l->count, sets_number(piece, l->count));
    const Zone *old = COPY(l->scratch, l->zones.at, l->zones.count);
    l->zones.count = FREE_ZONE + 1;
    const int scraps = add_zone(l, old[FREE_ZONE]);
    l->zones.at[FREE_ZONE].count = l->zones.at[FREE_ZONE].vertices.count = 0;
    for (int p = 0; p < pieces.count; p++) {
        const Ints vertices = group_at(&pieces, p);
        const int was = l->owner[vertices.at[0]];
        int measured = 0;
        EACH (v, vertices) measured += *v < l->measured;
        const bool scrap =
            measured < SPECK || (measured < LARGEST_SCRAP && measured < SCRAP * old[was].count && was != FREE_ZONE);
        const int zone = scrap ? scraps : was == FREE_ZONE ? FREE_ZONE : add_zone(l, old[was]);
        if (zone > scraps) l->zones.at[zone].label = old[was].label;
        if (zone > scraps) l->zones.at[zone].birth = old[was].birth;
        EACH (v, vertices) {
            l->owner[*v] = zone;
            PUSH(l->arena, l->zones.at[zone].vertices, *v);
        }
    }
    share_zone(l, scraps);
    arena_rewind(l->scratch, start);
    take_stock(l);
}
