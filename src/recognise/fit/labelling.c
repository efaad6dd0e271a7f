#include "recognise/fit/labelling.h"

// What a facet costs on a surface that it cannot be part of. It is finite so that a trial can be added up and undone.
static const double FORBIDDEN = 1e6;

Labelling start_labelling(Run *run, Arena *arena, const Survey *survey, const FitConfig *config) {
    const int count = survey->patches.facets.count, vertices = survey->mesh->points.count;
    Labelling l = {.run = run,
                   .arena = arena,
                   .scratch = run->scratch,
                   .mesh = survey->mesh,
                   .patches = &survey->patches,
                   .facets = survey->patches.facets.at,
                   .facet_count = count,
                   .curvature = survey->curvature,
                   .scale = survey->scale,
                   .config = config,
                   .evidence = NEW(arena, Evidence, count),
                   .on_edge = NEW(arena, bool, vertices),
                   .on_flat = NEW(arena, bool, vertices),
                   .as_facets = NEW(arena, bool, count),
                   .owner = NEW(arena, int, count),
                   .next = NEW(arena, int, count),
                   .previous = NEW(arena, int, count),
                   .cost = NEW(arena, double, count),
                   .trial = {NEW(arena, Change, count), 0, count}, // pages that stay unused cost nothing
                   .inside = marks_new(arena, count),
                   .asked = marks_new(arena, count),
                   .seen_vertices = marks_new(arena, vertices)};
    PUSH(arena, l.labels, (Label){.is.surface.kind = SURFACE_SPLINE, .count = count});
    for (int f = 0; f < count; f++) {
        l.next[f] = f + 1 < count ? f + 1 : -1;
        l.previous[f] = f - 1;
    }
    return l;
}

int add_label(Labelling *l, Proposal proposal) {
    PUSH(l->arena, l->labels, (Label){.is = proposal, .first = -1, .reviewed = -1});
    return l->labels.count - 1;
}

static bool are_one_face(const Labelling *l, int a, int b) { return a == b || (is_free(l, a) && is_free(l, b)); }

static void move_facet(Labelling *l, int f, int to, double cost) {
    Label *old = &l->labels.at[l->owner[f]], *new = &l->labels.at[to];
    EACH (link, l->facets[f].links) {
        const int beyond = l->owner[link->facet];
        const int more = are_one_face(l, beyond, l->owner[f]) - are_one_face(l, beyond, to);
        if (more) l->rise += more * border_price(l, f, link);
    }
    l->rise += cost - l->cost[f];
    if (--old->count == 0) l->rise -= old->is.price;
    if (new->count++ == 0) l->rise += new->is.price;
    *(l->previous[f] < 0 ? &old->first : &l->next[l->previous[f]]) = l->next[f];
    if (l->next[f] >= 0) l->previous[l->next[f]] = l->previous[f];
    l->previous[f] = -1;
    l->next[f] = new->first;
    if (new->first >= 0) l->previous[new->first] = f;
    new->first = f;
    l->owner[f] = to;
    l->cost[f] = cost;
}

void relabel(Labelling *l, int f, int label) {
    if (l->owner[f] == label) return;
    PUSH(l->arena, l->trial, (Change){f, l->owner[f], l->cost[f]});
    move_facet(l, f, label, lesser(facet_cost(l, &l->labels.at[label].is, f), FORBIDDEN));
}

void undo_to(Labelling *l, int changes) {
    while (l->trial.count > changes) {
        const Change change = l->trial.at[--l->trial.count];
        move_facet(l, change.facet, change.label, change.cost);
    }
}

bool end_trial(Labelling *l, double allowance) {
    const bool kept = l->rise < allowance - 1 / FORBIDDEN;
    if (!kept) undo_to(l, 0);
    EACH (change, l->trial) {
        l->labels.at[change->label].changes++;
        l->labels.at[l->owner[change->facet]].changes++;
    }
    l->trial.count = 0;
    l->rise = 0;
    while (l->labels.count > 1 && !l->labels.at[l->labels.count - 1].count) l->labels.count--;
    return kept;
}

Ints facets_of(Labelling *l, int label) {
    const int count = l->labels.at[label].count;
    Ints facets = {NEW(l->scratch, int, count), count, count};
    for (int f = l->labels.at[label].first, i = count; i > 0; f = l->next[f]) facets.at[--i] = f;
    return facets;
}

void mark_facets(Labelling *l, Ints facets) {
    marks_clear(&l->asked);
    EACH (f, facets) mark(&l->asked, *f);
}

Ranking neighbours_of(Labelling *l, Ints facets, bool gentle_only) {
    enum { MOST = 64 };
    Ranking found = {0};
    mark_facets(l, facets);
    EACH (f, facets)
        EACH (link, l->facets[*f].links) {
            if (marked(&l->asked, link->facet) || (gentle_only && !is_gentle(l, *f, link))) continue;
            int i = 0;
            while (i < found.count && found.at[i].index != l->owner[link->facet]) i++;
            if (i == MOST) continue;
            if (i == found.count) PUSH(l->scratch, found, (Ranked){0, l->owner[link->facet]});
            found.at[i].key -= link->length;
        }
    sort_ranked(found.at, found.count);
    return found;
}

void part_free_areas(Labelling *l) {
    const int first = l->labels.count;
    const ArenaMark start = arena_mark(l->scratch);
    for (int f = 0; f < l->facet_count; f++) {
        if (l->owner[f] >= first || !is_free(l, l->owner[f])) continue;
        const int label = add_label(l, free_form(l));
        Ints area = {0};
        PUSH(l->scratch, area, f);
        move_facet(l, f, label, l->cost[f]);
        for (int i = 0; i < area.count; i++)
            EACH (link, l->facets[area.at[i]].links) {
                const int beyond = l->owner[link->facet];
                if (beyond == label || !is_free(l, beyond) || !is_gentle(l, area.at[i], link)) continue;
                move_facet(l, link->facet, label, l->cost[link->facet]);
                PUSH(l->scratch, area, link->facet);
            }
        arena_rewind(l->scratch, start);
    }
    l->rise = 0;
}
