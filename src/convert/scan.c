// The two ways from the labels of a scan to its solid. Its own mesh, cut between the labels, keeps the finest details
// and the free-form areas. Carving keeps less of those, but needs no borders that make sense.
#include "convert/body_state.h"
#include "mesh/nearest.h"
#include "recognise/intent/intent.h"
#include "recognise/sharpen/sharpen.h"

// The labels are mended so often for each try at the shell. The first few mends may add faces.
enum { MOST_BORDER_MENDS = 12, ADDING_MENDS = 2, MOST_TRIES = 5 };
// Free-form faces take long to fit. There is no further try once they have been fitted to so many facets in all.
enum { MOST_FACETS_TRIED = 5000 };
enum { MOST_CARVING_MENDS = 2 };

// A carving was already mended for its lesser flaws, before it was built. So any that its check finds counts as grave.
bool mend_scan(BodyState *state, Flaws flaws, bool grave) {
    return state->carver ? carve_around(state->run, state->carver, flaws, true)
                         : mend_zones(state->labels, flaws, grave ? MEND_FAULTS : MEND_DOUBTS);
}

static void cut_with_intent(Run *run, const BodyState *state, Grain grain, Mesh *mesh, Regions *regions) {
    cut_between_zones(run, state->labels, mesh, regions);
    apply_intent(run, mesh, state->survey.scale, grain, &state->order->config->intent, regions);
}

// Where the surfaces do not meet as the borders of the labels say.
static Flaws flaws_of_labels(Arena *arena, const BodyState *state, Grain grain) {
    Run run = *state->run;
    run.arena = arena;
    Mesh ideal;
    Regions regions;
    cut_with_intent(&run, state, grain, &ideal, &regions);
    return find_flaws(&run, grain, state->survey.scale, &ideal, &regions);
}

static void mend_borders(BodyState *state, Grain grain, bool first) {
    bool mended = true;
    for (int round = 0; round < MOST_BORDER_MENDS && mended && !out_of_time(state->run); round++) {
        Arena arena = {0};
        mended = mend_zones(state->labels, flaws_of_labels(&arena, state, grain),
                            first && round < ADDING_MENDS ? MEND_GAPS : MEND_BORDERS);
        arena_free(&arena);
    }
    keep_best_mends(state->labels);
    finish_stage(state, STAGE_FIT);
}

// A face that fails sends the scan back to its labels, a few times. Then it steps down like any other, unless that
// would leave the body `lost`.
static Status cut_scan(BodyState *state, const Scan *scan) {
    const BodyState labelled = *state;
    const int warnings = state->run->warnings.count;
    for (int tries = 1, facets = 0;; tries++) {
        mend_borders(state, scan->grain, tries == 1);
        Mesh *ideal = NEW(state->run->arena, Mesh, 1);
        cut_between_zones(state->run, state->labels, ideal, &state->regions);
        sharpen(state, scan->grain, ideal);
        EACH (region, state->regions.list) facets += is_facet(region);
        if (tries == MOST_TRIES || facets > MOST_FACETS_TRIED || out_of_time(state->run)) state->labels = NULL;
        TRY(convert_regions(state));
        if (!state->broken) return STATUS_OK;
        const bool lost = state->lost;
        start_again(state, labelled, warnings);
        state->lost = lost;
        if (lost) return STATUS_OK;
    }
}

// False if the pieces make no solid.
static bool survey_carving(BodyState *state, const Scan *scan) {
    Mesh *mesh = NEW(state->run->arena, Mesh, 1);
    Flaws flaws;
    for (int round = 0;; round++) {
        if (!carved_mesh(state->run, state->carver, mesh, &state->regions, &flaws)) return false;
        if (round == MOST_CARVING_MENDS || !carve_around(state->run, state->carver, flaws, false)) break;
    }
    finish_stage(state, STAGE_FIT);
    follow_triangles(state, nearest_triangles(state->run->arena, &scan->mesh, mesh));
    state->survey.scale.tolerance = SHARPENED * state->survey.scale.size;
    place_regions(state->run, scan->grain, state->survey.scale, mesh, &state->regions);
    survey_ideal(state, mesh);
    return true;
}

// The same for a carved solid. The body is `lost` if there is none.
static Status carve_scan(BodyState *state, Arena *arena, const Scan *scan) {
    const BodyState labelled = *state;
    const int warnings = state->run->warnings.count;
    Mesh cut;
    Regions regions;
    cut_with_intent(state->run, state, scan->grain, &cut, &regions);
    const ScanPoints points = scan_points_of(state->labels);
    Carver *carver = start_carving(state->run, arena, &points, &regions, state->survey.scale.size);
    for (int tries = 1;; tries++) {
        state->labels = NULL;
        state->carver = carver;
        const bool solid = carver && !is_past(state->run->deadlines.end) && survey_carving(state, scan);
        if (tries == MOST_TRIES || out_of_time(state->run)) state->carver = NULL;
        if (solid) TRY(convert_regions(state));
        if (solid && !state->broken) return STATUS_OK;
        start_again(state, labelled, warnings);
        state->lost = !solid;
        if (!solid) return STATUS_OK;
    }
}

// Once the time is out, the body may be `lost` for good.
static Status convert_labels(BodyState *state, Arena *arena, const Scan *scan) {
    state->lost = out_of_time(state->run) && !state->order->without_model;
    if (state->lost) return STATUS_OK;
    state->carvable = state->body->closed && may_carve(state->labels);
    if (!state->carvable || !is_made_up(state->labels) || !flaws_of_labels(arena, state, scan->grain).count) {
        TRY(cut_scan(state, scan));
        if (!state->lost || out_of_time(state->run)) return STATUS_OK;
    }
    state->carvable = state->lost = false;
    TRY(carve_scan(state, arena, scan));
    return state->lost && !out_of_time(state->run) ? cut_scan(state, scan) : STATUS_OK;
}

Status convert_scan(BodyState *state) {
    const Scan scan = even_scan(state->run, state->body, state->survey.scale, state->order->config);
    state->survey.mesh = &scan.mesh;
    follow_triangles(state, scan.now);
    Arena arena = {0};
    state->labels = label_scan(state->run, &arena, &scan, &state->survey, state->order->config);
    state->product->hidden = hidden_triangles(state->run->arena, state->labels, &scan, state->body);
    const Status status = convert_labels(state, &arena, &scan);
    arena_free(&arena);
    return status;
}
