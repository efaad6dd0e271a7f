// A vertex goes to the zone whose surface is nearest, with a price on the length of the borders (iterated conditional
// modes). Between tangent zones distance says next to nothing, so there it goes by its side of the line of contact.
#include "recognise/scan/labeller.h"

enum { MOST_PASSES = 40, SPECK = 8, PINCH = 12 };
// These are in variances: for each neighbour in another zone, for a normal that is square to the vertex's, and for each
// spacing beyond a tangent border.
static const double BORDER_PRICE = 1, TILT_PRICE = 8, SIDE_PRICE = 12;
// The line of contact runs on where the border does not. A surface that is nearer by this much has the vertex anyway.
static const double PLAINLY = 5;
// A piece of less than this share of its zone is a scrap.
static const double SCRAP = 0.15;
// A vertex is free-form rather than this many drifts from a surface, once it is denoised.
static const double FREE_DRIFTS = 2.5;
// Distances count in noises, but in no less than this share of the spacing: on a rounded edge they would outweigh all
// else.
static const double LEAST_UNIT = 0.125;

static double cost_of(const Labeller *l, int zone, int v) {
    const Foot foot = zone_foot(&l->zones.at[zone], l->calm[v]);
    const double off = foot.distance / greater(l->grain.noise, LEAST_UNIT * l->grain.spacing);
    return off * off + TILT_PRICE * (1 - dot(foot.normal, l->normals[v]));
}

static double gain_from_free(const Labeller *l, int zone, int v) {
    const Foot foot = zone_foot(&l->zones.at[zone], l->calm[v]);
    const double off = foot.distance / l->grain.drift;
    return (FREE_DRIFTS * FREE_DRIFTS - off * off) / 2 - TILT_PRICE * (1 - dot(foot.normal, l->normals[v]));
}

static double gain_of(const Labeller *l, int v, int from, int to) {
    if (from == FREE_ZONE) return gain_from_free(l, to, v);
    if (to == FREE_ZONE) return -gain_from_free(l, from, v);
    const Border *border = border_between(l, from, to);
    const double nearer = cost_of(l, from, v) - cost_of(l, to, v);
    if (!border || !border->tangent || fabs(nearer) > PLAINLY) return nearer;
    return SIDE_PRICE * beyond_border(l, border, from, l->calm[v]) / l->grain.spacing;
}

static bool reconsider(Labeller *l, int v) {
    const int own = l->owner[v];
    int best = own;
    double most = 0;
    EACH (u, neighbours_at(l, v)) {
        const int zone = l->owner[*u];
        if (zone == own || zone == best) continue;
        double gain = gain_of(l, v, own, zone);
        EACH (w, neighbours_at(l, v)) gain += BORDER_PRICE * ((l->owner[*w] == zone) - (l->owner[*w] == own));
        if (gain > most) best = zone;
        most = greater(gain, most);
    }
    l->owner[v] = best;
    return best != own;
}

static void move_borders(Labeller *l) {
    Ints active = {0};
    for (int v = 0; v < l->count; v++)
        if (l->nearest[v] >= 0 && l->depth[v] == 0) PUSH(l->scratch, active, v);
    for (int pass = 0; pass < MOST_PASSES && active.count; pass++) {
        Ints next = {0};
        marks_clear(&l->seen);
        EACH (v, active) {
            if (!reconsider(l, *v)) continue;
            EACH (u, neighbours_at(l, *v))
                if (mark(&l->seen, *u)) PUSH(l->scratch, next, *u);
        }
        active = next;
    }
}

// An offer is an entry of the neighbour lists: the vertex there, to the zone in `offered`.
static void make_offers(Labeller *l, int v, int *offered, Ranking *offers) {
    for (int i = l->neighbours.first[v]; i < l->neighbours.first[v + 1]; i++) {
        const int u = l->neighbours.item[i], zone = l->owner[v];
        if (l->owner[u] != NO_ZONE) continue;
        offered[i] = zone;
        heap_push(l->scratch, offers, (Ranked){zone == FREE_ZONE ? FREE_DRIFTS * FREE_DRIFTS : cost_of(l, zone, u), i});
    }
}

static void flood_unowned(Labeller *l) {
    int *offered = NEW(l->scratch, int, l->neighbours.first[l->count]);
    Ranking offers = {0};
    for (int v = 0; v < l->count; v++)
        if (l->owner[v] != NO_ZONE) make_offers(l, v, offered, &offers);
    while (offers.count) {
        const int offer = heap_pop(&offers).index, v = l->neighbours.item[offer];
        if (l->owner[v] != NO_ZONE) continue;
        l->owner[v] = offered[offer];
        make_offers(l, v, offered, &offers);
    }
    for (int v = 0; v < l->count; v++)
        if (l->owner[v] == NO_ZONE) l->owner[v] = FREE_ZONE;
}

static bool are_akin(const Labeller *l, int a, int b) {
    return a == b || (l->zones.at[a].label && l->zones.at[a].label == l->zones.at[b].label);
}

// Each connected piece becomes a zone of its own. Specks and scraps are given up.
static void part_zones(Labeller *l) {
    int *piece = sets_new(l->scratch, l->count);
    for (int v = 0; v < l->count; v++)
        EACH (u, neighbours_at(l, v))
            if (*u < v && are_akin(l, l->owner[*u], l->owner[v])) sets_join(piece, *u, v);
    const int count = sets_number(piece, l->count);
    const Groups pieces = groups_by_key(l->scratch, piece, l->count, count);
    const Zone *old = COPY(l->scratch, l->zones.at, l->zones.count);
    int *total = NEW(l->scratch, int, l->zones.count);
    for (int v = 0; v < l->count; v++) total[l->owner[v]]++;
    l->zones.count = FREE_ZONE + 1;
    for (int p = 0; p < count; p++) {
        const Ints vertices = group_at(&pieces, p);
        const int was = l->owner[vertices.at[0]];
        int measured = 0;
        EACH (v, vertices) measured += *v < l->measured;
        const bool scrap = was != FREE_ZONE && vertices.count < SCRAP * total[was];
        const int zone = measured < SPECK || scrap ? NO_ZONE : was == FREE_ZONE ? FREE_ZONE : l->zones.count;
        if (zone > FREE_ZONE) PUSH(l->arena, l->zones, old[was]);
        EACH (v, vertices) l->owner[*v] = zone;
    }
}

void compete(Labeller *l) {
    const ArenaMark start = arena_mark(l->scratch);
    flood_unowned(l);
    take_census(l);
    move_borders(l);
    part_zones(l);
    flood_unowned(l);
    take_census(l);
    arena_rewind(l->scratch, start);
}

static bool are_one_surface(const Labeller *l, int a, int b) {
    if (a == b || a == FREE_ZONE || b == FREE_ZONE) return a == b;
    const Zone *first = &l->zones.at[a], *second = &l->zones.at[b];
    EACH (v, second->vertices) {
        const Vec3 point = surface_project(&second->surface, l->points[*v]);
        const Foot foot = zone_foot(first, point);
        if (fabs(foot.distance) > l->grain.spacing / 2 || dot(foot.normal, zone_foot(second, point).normal) < 0)
            return false;
    }
    return first->surface.kind == second->surface.kind;
}

// The zones at the two ends of a short stretch of border. False unless they are one surface, and a third one.
static bool find_pinched(const Labeller *l, const int sides[2], Ints vertices, int ends[2]) {
    ends[0] = ends[1] = NO_ZONE;
    EACH (v, vertices)
        EACH (u, neighbours_at(l, *v)) {
            const int zone = l->owner[*u];
            if (zone == sides[0] || zone == sides[1]) continue;
            if (ends[0] == NO_ZONE) ends[0] = ends[1] = zone;
            if (!are_one_surface(l, ends[0], zone)) return false;
            if (zone != ends[0]) ends[1] = zone;
        }
    return ends[0] != NO_ZONE;
}

// The vertices along the border between two zones, from one of them on, up to one more than a pinch has.
static Ints stretch_from(Labeller *l, const int sides[2], int first) {
    Ints vertices = {0};
    marks_clear(&l->seen);
    mark(&l->seen, first);
    PUSH(l->scratch, vertices, first);
    for (int i = 0; i < vertices.count && vertices.count <= PINCH; i++)
        EACH (u, neighbours_at(l, vertices.at[i]))
            if (l->owner[*u] == sides[l->owner[vertices.at[i]] == sides[0]] && mark(&l->seen, *u))
                PUSH(l->scratch, vertices, *u);
    return vertices;
}

static void mend_pinch(Labeller *l, int v, int beside) {
    const int sides[2] = {l->owner[v], l->owner[beside]};
    const Border *border = sides[0] < sides[1] ? border_between(l, sides[0], sides[1]) : NULL;
    if (!border || border->tangent) return;
    const Ints stretch = stretch_from(l, sides, v);
    int ends[2];
    if (stretch.count > PINCH || !find_pinched(l, sides, stretch, ends)) return;
    EACH (u, stretch) l->owner[*u] = ends[0];
    for (int u = 0; u < l->count && ends[0] != ends[1]; u++)
        if (l->owner[u] == ends[1]) l->owner[u] = ends[0];
}

void mend_pinches(Labeller *l) {
    const ArenaMark start = arena_mark(l->scratch);
    take_census(l);
    for (int v = 0; v < l->count; v++) {
        if (l->depth[v]) continue;
        EACH (u, neighbours_at(l, v)) mend_pinch(l, v, *u);
        arena_rewind(l->scratch, start);
    }
}
