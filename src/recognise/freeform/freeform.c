#include "base/parallel.h"
#include "recognise/freeform/shaper.h"

// The connected areas of unrecognised facets, up to sharp edges.
static Groups find_families(Shaper *s) {
    const Mesh *mesh = s->survey->mesh;
    const Patches *patches = &s->survey->patches;
    const int count = triangle_count(mesh);
    bool *open = NEW(s->run->scratch, bool, count);
    for (int t = 0; t < count; t++)
        open[t] = s->regions->list.at[s->regions->of_triangle[t]].reason == REASON_UNRECOGNISED;
    int *family = sets_new(s->run->scratch, count);
    s->family = family;
    for (int h = 0; h < 3 * count; h++) {
        const int twin = mesh->twin[h];
        if (twin < h || !open[h / 3] || !open[twin / 3]) continue;
        const Facet *a = &patches->facets.at[patches->facets.of_triangle[h / 3]],
                    *b = &patches->facets.at[patches->facets.of_triangle[twin / 3]];
        if (angle_between(a->normal, b->normal) <= patches->sharp_angle) sets_join(family, h / 3, twin / 3);
    }
    const int families = sets_number(family, count);
    for (int t = 0; t < count; t++)
        if (!open[t]) family[t] = -1;
    return groups_by_key(s->run->scratch, s->family, count, families);
}

static void equip(Shaper *s, Run *run) {
    const Mesh *mesh = s->survey->mesh;
    s->run = run;
    s->local = ints_filled(run->scratch, triangle_count(mesh), -1);
    s->vertices = marks_new(run->scratch, mesh->points.count);
    s->taken = marks_new(run->scratch, triangle_count(mesh));
}

static Shaper shaper_for(Run *run, const Survey *survey, const FreeformConfig *config, Regions *regions) {
    regions->accuracy =
        greater(regions->accuracy, greater(config->tolerance * survey->scale.size, survey->scale.tolerance));
    Shaper s = {.survey = survey, .regions = regions, .own_family = -1};
    equip(&s, run);
    return s;
}

static void keep_made(Run *run, const Shaper *s) {
    EACH (region, s->made) PUSH(run->arena, s->regions->list, *region);
}

// The large families are dealt into this many lots, each of which one thread shapes.
enum { LOTS = 32 };

typedef struct {
    const Groups *families;
    Ranking largest_first;
    Shaper shapers[LOTS];
} Lots;

static Status shape_lot(Run *run, void *context, int lot) {
    Lots *lots = context;
    Shaper *s = &lots->shapers[lot];
    const ArenaMark start = arena_mark(run->scratch);
    equip(s, run);
    for (int i = lot; i < lots->largest_first.count; i += LOTS) {
        s->own_family = lots->largest_first.at[i].index;
        shape(s, group_at(lots->families, s->own_family), 0);
    }
    arena_rewind(run->scratch, start);
    return STATUS_OK;
}

static void shape_large_families(const Shaper *s, const Groups *families) {
    Regions *regions = s->regions;
    Lots lots = {.families = families};
    for (int f = 0; f < families->count; f++)
        if (group_at(families, f).count > MOST_LEFT_OVER)
            PUSH(s->run->scratch, lots.largest_first, (Ranked){-group_at(families, f).count, f});
    sort_ranked(lots.largest_first.at, lots.largest_first.count);
    const int count = min_int(LOTS, lots.largest_first.count), before = regions->list.count;
    for (int lot = 0; lot < count; lot++) lots.shapers[lot] = *s;
    in_parallel(s->run, count, shape_lot, &lots);
    for (int lot = 0; lot < count; lot++) {
        for (int i = lot; i < lots.largest_first.count; i += LOTS)
            EACH (t, group_at(families, lots.largest_first.at[i].index))
                if (regions->of_triangle[*t] >= before) regions->of_triangle[*t] += regions->list.count - before;
        keep_made(s->run, &lots.shapers[lot]);
    }
}

void fit_freeform(Run *run, const Survey *survey, const FreeformConfig *config, Regions *regions) {
    bool wanted = false;
    EACH (region, regions->list) wanted |= region->reason == REASON_UNRECOGNISED;
    if (!config->enabled || !wanted) return;
    const ArenaMark start = arena_mark(run->scratch);
    Shaper s = shaper_for(run, survey, config, regions);
    const Groups families = find_families(&s);
    shape_large_families(&s, &families);
    for (int f = 0; f < families.count; f++) {
        const Ints family = group_at(&families, f);
        if (family.count && family.count <= MOST_LEFT_OVER) shape(&s, family, 0);
    }
    keep_made(run, &s);
    arena_rewind(run->scratch, start);
    tidy_regions(run, survey->mesh, regions);
    widen_tolerances(survey->mesh, regions);
}

void refit_freeform(Run *run, const Survey *survey, const FreeformConfig *config, Refits refits, Regions *regions) {
    if (!config->enabled || !refits.count) return;
    const ArenaMark start = arena_mark(run->scratch);
    Shaper s = shaper_for(run, survey, config, regions);
    int *family = NEW(run->scratch, int, triangle_count(survey->mesh));
    for (int t = 0; t < triangle_count(survey->mesh); t++)
        family[t] = is_analytic(&regions->list.at[regions->of_triangle[t]]) ? -1 : 0;
    s.second_try = true;
    s.family = family;
    EACH (refit, refits) (refit->split ? shape_in_parts : shape)(&s, refit->triangles, 0);
    keep_made(run, &s);
    arena_rewind(run->scratch, start);
}
