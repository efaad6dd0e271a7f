// A trial gives vertices to other zones. It never changes a zone's surface: it adds a new zone instead.
#include "recognise/scan/labeller.h"

// In nats: to begin a face, and for each of its numbers.
static const double FACE = 2, NUMBER = 2.4;
// A scan errs alike over whole faces, which a further number follows gladly. So it costs this much for each vertex too.
static const double NUMBER_PER_VERTEX = 0.015;

double zone_price(const Labeller *l, const Zone *zone, int vertices) {
    return vertices ? l->caution * (FACE + NUMBER * zone->numbers) + NUMBER_PER_VERTEX * zone->numbers * vertices : 0;
}

void take_stock(Labeller *l) {
    EACH (zone, l->zones) zone->count = zone->vertices.count = 0;
    for (int v = 0; v < l->count; v++) {
        Zone *zone = &l->zones.at[l->owner[v]];
        PUSH(l->arena, zone->vertices, v);
        zone->count++;
        const Vicinity vicinity = vicinity_of(l, v);
        l->costs[v] = vicinity_cost(l, &vicinity);
    }
    l->lasting = l->zones.count;
    l->trial.count = 0;
}

Ints vertices_of(Labeller *l, int zone) {
    Ints *list = &l->zones.at[zone].vertices;
    int kept = 0;
    marks_clear(&l->listed);
    EACH (v, *list)
        if (l->owner[*v] == zone && mark(&l->listed, *v)) list->at[kept++] = *v;
    list->count = kept;
    return (Ints){COPY(l->scratch, list->at, kept), kept, kept};
}

// It takes over the list of a zone that an earlier trial gave up.
int add_zone(Labeller *l, Zone zone) {
    const Ints spare = l->zones.count < l->zones.capacity ? l->zones.at[l->zones.count].vertices : (Ints){0};
    zone.vertices = (Ints){spare.at, 0, spare.capacity};
    zone.count = zone.label = 0;
    zone.birth = ++l->births;
    PUSH(l->arena, l->zones, zone);
    return l->zones.count - 1;
}

static void move_vertex(Labeller *l, int v, int zone) {
    l->zones.at[l->owner[v]].count--;
    l->zones.at[zone].count++;
    l->owner[v] = zone;
    PUSH(l->arena, l->zones.at[zone].vertices, v);
}

void give(Labeller *l, int v, int zone) {
    if (l->owner[v] == zone) return;
    PUSH(l->arena, l->trial, (Move){v, l->owner[v]});
    move_vertex(l, v, zone);
}

void undo_moves(Labeller *l, int kept) {
    while (l->trial.count > kept) {
        const Move move = l->trial.at[--l->trial.count];
        move_vertex(l, move.vertex, move.zone);
    }
}

static double rise_of_prices(Labeller *l) {
    int *gained = NEW(l->scratch, int, l->zones.count);
    marks_clear(&l->seen);
    EACH (move, l->trial) {
        if (!mark(&l->seen, move->vertex)) continue;
        gained[move->zone]--;
        gained[l->owner[move->vertex]]++;
    }
    double rise = 0;
    for (int z = FREE_ZONE + 1; z < l->zones.count; z++) {
        const Zone *zone = &l->zones.at[z];
        if (gained[z]) rise += zone_price(l, zone, zone->count) - zone_price(l, zone, zone->count - gained[z]);
    }
    return rise;
}

// Lists the vertices whose costs the trial has changed, with their new ones.
static double weigh_trial(Labeller *l, Ranking *changed) {
    double rise = rise_of_prices(l);
    marks_clear(&l->seen);
    EACH (move, l->trial) {
        const Surroundings *s = &l->around[move->vertex];
        for (const int *v = s->vertices; v < s->vertices + s->count; v++) {
            if (!mark(&l->seen, *v)) continue;
            const Vicinity vicinity = vicinity_of(l, *v);
            const double cost = vicinity_cost(l, &vicinity);
            PUSH(l->scratch, *changed, (Ranked){cost, *v});
            rise += cost - l->costs[*v];
        }
    }
    return rise;
}

double trial_rise(Labeller *l) {
    const ArenaMark start = arena_mark(l->scratch);
    const double rise = weigh_trial(l, &(Ranking){0});
    arena_rewind(l->scratch, start);
    return rise;
}

bool close_trial(Labeller *l, double allowance) {
    const ArenaMark start = arena_mark(l->scratch);
    Ranking changed = {0};
    const bool kept = l->trial.count && allowance > -INFINITY && weigh_trial(l, &changed) < allowance;
    for (int i = 0; i < changed.count && kept; i++) {
        l->costs[changed.at[i].index] = changed.at[i].key;
        l->touched[changed.at[i].index] = l->round;
    }
    if (!kept) undo_moves(l, 0);
    l->trial.count = 0;
    l->zones.count = l->lasting = kept ? l->zones.count : l->lasting;
    arena_rewind(l->scratch, start);
    return kept;
}
