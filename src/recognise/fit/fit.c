// The order of the search. Every mesh is taken for exact first, which is quick to refute.
#include "recognise/fit/fit.h"

#include "recognise/fit/labelling.h"

static void begin_exact(Labelling *l) {
    guess_errors(l, MESH_EXACT);
    seed_free_areas(l);
    measure_errors(l);
    seed_prisms(l);
    seed_narrow_planes(l);
}

// Small faces are proved by their neighbours, so they are looked for again once those stand.
static void finish_exact(Labelling *l) {
    measure_floor(l);
    part_exact_cores(l);
    melt(l);
    settle(l);
    seed_free_areas(l);
    seed_narrow_planes(l);
    settle(l);
    measure_errors(l);
}

static void search_reworked(Labelling *l) {
    seed_free_areas(l);
    settle(l);
    measure_errors(l);
    EACH (label, l->labels) label->reviewed = -1;
    seed_free_areas(l);
    settle(l);
}

static void tidy(Labelling *l) {
    if (is_scanned(l)) simplify_kinds(l);
    absorb_patches(l);
    melt(l);
    seed_narrow_planes(l);
    dissolve_specks(l);
    if (is_exact(l)) {
        melt_pleats(l);
        return;
    }
    seed_slots(l);
    make_tangent(l);
}

static void finish(Labelling *l, Run *run, const Survey *survey, Regions *regions) {
    (is_exact(l) ? finish_exact : search_reworked)(l);
    tidy(l);
    follow_hints(l, survey->hints);
    make_regions(l, run, regions);
    arena_free(l->arena);
}

static Grain fit(Run *run, const Survey *survey, const FitConfig *config, bool may_be_reworked, Regions *regions) {
    Arena arena = {0};
    Labelling l = start_labelling(run, &arena, survey, config);
    begin_exact(&l);
    if (may_be_reworked && !out_of_time(run)) {
        Labelling loose = start_labelling(run, &arena, survey, config);
        if (is_reworked(&l, &loose)) l = loose;
    }
    finish(&l, run, survey, regions);
    return is_exact(&l) ? (Grain){0} : (Grain){l.errors.noise, .drift = greater(l.errors.noise, l.errors.sag / 2)};
}

void fit_regions(Run *run, const Survey *survey, const FitConfig *config, Regions *regions) {
    fit(run, survey, config, false, regions);
}

void fit_scan(Run *run, const Survey *survey, const FitConfig *config, Grain grain, double blur, Regions *regions) {
    Arena arena = {0};
    Labelling l = start_labelling(run, &arena, survey, config);
    guess_scan_errors(&l, grain, blur);
    finish(&l, run, survey, regions);
}

// Facets that a hint asks for must be the mesh's own.
Grain fit_any_mesh(Run *run, const Survey *survey, const FitConfig *config, Regions *regions) {
    bool may_move = config->enabled;
    EACH (hint, survey->hints) may_move &= hint->type != TYPE_FACET;
    return fit(run, survey, config, may_move, regions);
}
