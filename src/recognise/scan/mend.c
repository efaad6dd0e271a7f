// Zones that explain the scan may still make no solid: a face too small to be seen is missing, a chance one is in the
// way, or a short border runs between the wrong two of four faces.
#include "base/point_tree.h"
#include "recognise/scan/edits.h"

// In nats: to begin a free-form area.
static const double PATCH = 50;
// A change that costs more than this is worse than a free-form patch over the flaw. A flaw that stays costs so many
// times as much. On a warped scan both are dearer by the cube of the caution: its faces miss widely anyway.
static const double WORST = 60, FLAW = 3;
// Flaws within so many spacings of a change may have gone with it.
static const double SETTLING = 6;

static double worst_rise(const Labeller *l) { return WORST * pow(l->caution, 3); }

static void name_mend(const Labeller *l, Mend mend, int name[3]) {
    const int a = l->zones.at[l->owner[mend.vertices[0]]].birth, b = l->zones.at[l->owner[mend.vertices[1]]].birth;
    name[0] = (int)mend.kind;
    const bool mutual = mend.kind < MEND_MEET;
    name[1] = mutual ? min_int(a, b) : a;
    name[2] = mutual ? max_int(a, b) : is_of_one(mend.kind) ? a : b;
}

static bool is_listed(Ints names, const int name[3]) {
    for (const int *other = names.at; other < names.at + names.count; other += 3)
        if (other[0] == name[0] && other[1] == name[1] && other[2] == name[2]) return true;
    return false;
}

// By how much it would raise the cost. `weighed` are those that were looked at here already.
static double weigh_mend(Labeller *l, Mend mend, Ints *weighed) {
    int name[3];
    name_mend(l, mend, name);
    if (is_listed(l->mended, name) || is_listed(*weighed, name)) return INFINITY;
    for (int i = 0; i < 3; i++) PUSH(l->scratch, *weighed, name[i]);
    const ArenaMark start = arena_mark(l->scratch);
    double rise = try_mend(l, mend) && keeps_to_scan(l) ? trial_rise(l) : INFINITY;
    if (mend.kind == MEND_FREE) rise += (l->caution - 1) * l->trial.count;
    close_trial(l, -INFINITY);
    arena_rewind(l->scratch, start);
    return rise;
}

// Leaves the best as an open trial.
static bool mend_around(Labeller *l, int vertex, MendAim aim) {
    const Surroundings *s = &l->around[vertex];
    Ints weighed = {0};
    Mend best = {MEND_KINDS, {0, 0}};
    bool beside_free = false;
    for (int i = 0; i < s->count; i++) beside_free |= l->owner[s->vertices[i]] == FREE_ZONE;
    double least = aim == MEND_FAULTS ? INFINITY : worst_rise(l);
    for (const int *v = s->vertices; v < s->vertices + s->count; v++)
        EACH (u, neighbours_at(l, *v))
            for (MendKind kind = 0; kind < MEND_KINDS; kind++) {
                if (l->owner[*v] == l->owner[*u] || l->owner[*v] == FREE_ZONE) continue;
                if ((l->owner[*u] == FREE_ZONE && !is_of_one(kind)) || (kind == MEND_GROW && aim != MEND_GAPS))
                    continue;
                double rise = weigh_mend(l, (Mend){kind, {*v, *u}}, &weighed);
                if (kind == MEND_FREE && !beside_free) rise += PATCH * l->caution;
                if (kind == MEND_FREE && aim != MEND_FAULTS && rise > worst_rise(l) / l->caution) continue;
                if (rise < least) best = (Mend){kind, {*v, *u}};
                least = lesser(least, rise);
            }
    if (best.kind == MEND_KINDS) return false;
    int name[3];
    name_mend(l, best, name);
    for (int i = 0; i < 3; i++) PUSH(l->arena, l->mended, name[i]);
    return try_mend(l, best);
}

// Notes the labels if they are the best so far, with a patch over each flaw.
static void remember_if_best(Labeller *l, Flaws flaws) {
    const ArenaMark start = arena_mark(l->scratch);
    Flaws patches = {0};
    EACH (flaw, flaws) {
        bool covered = false;
        EACH (patch, patches) covered |= distance(*patch, *flaw) < SETTLING * l->grain.spacing;
        if (!covered) PUSH(l->scratch, patches, *flaw);
    }
    double cost = patches.count * FLAW * worst_rise(l);
    arena_rewind(l->scratch, start);
    for (int v = 0; v < l->count; v++) cost += l->costs[v];
    for (int z = FREE_ZONE + 1; z < l->zones.count; z++) cost += zone_price(l, &l->zones.at[z], l->zones.at[z].count);
    if (l->best.owner && cost >= l->best.cost) return;
    l->best = (Snapshot){cost, COPY(l->arena, l->owner, l->count), COPY(l->arena, l->zones.at, l->zones.count),
                         l->zones.count};
}

void keep_best_mends(Labeller *l) {
    l->owner = l->best.owner;
    l->zones.count = 0;
    for (int z = 0; z < l->best.zone_count; z++) {
        PUSH(l->arena, l->zones, l->best.zones[z]);
        l->zones.at[z].vertices = (Ints){0};
    }
    l->zones.capacity = l->zones.count; // the spare lists beyond may be in use
    l->best.owner = NULL;
    take_stock(l);
}

bool mend_zones(Labeller *l, Flaws flaws, MendAim aim) {
    if (aim < MEND_DOUBTS) remember_if_best(l, flaws);
    if (!flaws.count) return false;
    const ArenaMark start = arena_mark(l->scratch);
    const PointTree tree = point_tree_build(l->scratch, l->denoised, l->count);
    Marks settling = marks_new(l->scratch, l->count);
    bool any = false;
    EACH (flaw, flaws) {
        const int vertex = point_tree_nearest(&tree, *flaw);
        if (marked(&settling, vertex) || out_of_time(l->run)) continue;
        const ArenaMark before = arena_mark(l->scratch);
        Ints near = {0};
        const bool mended = mend_around(l, vertex, aim);
        point_tree_within(&tree, *flaw, SETTLING * l->grain.spacing / (mended ? 1 : 2), l->scratch, &near);
        EACH (v, near) mark(&settling, *v);
        EACH (move, l->trial)
            for (int i = 0; i < l->around[move->vertex].count; i++)
                mark(&settling, l->around[move->vertex].vertices[i]);
        any |= close_trial(l, mended ? INFINITY : -INFINITY);
        arena_rewind(l->scratch, before);
    }
    arena_rewind(l->scratch, start);
    if (any) spread_free_areas(l);
    if (any) part_zones(l);
    return any;
}
