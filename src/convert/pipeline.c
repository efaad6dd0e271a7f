#include "convert/pipeline.h"

#include "brep/plant/tube_check.h"
#include "brep/plant/tube_shell.h"
#include "convert/body_state.h"
#include "recognise/fit/fit.h"
#include "recognise/fit/targets.h"
#include "recognise/freeform/freeform.h"
#include "recognise/freeform/threads.h"
#include "recognise/intent/intent.h"
#include "recognise/sharpen/sharpen.h"

#include <string.h>

// As facets, a body of so many triangles makes a STEP file of half a gigabyte.
enum { MOST_SHAPELESS = 500000 };

void follow_triangles(BodyState *state, const int *now) {
    Survey *survey = &state->survey;
    survey->hints.at = COPY(state->run->arena, survey->hints.at, survey->hints.count);
    EACH (hint, survey->hints) hint->triangle = now[hint->triangle];
    const int count = triangle_count(&state->body->mesh), *before = state->now;
    state->now = NEW(state->run->arena, int, count);
    for (int t = 0; t < count; t++) state->now[t] = now[before ? before[t] : t];
}

// The facets take several times the memory of their mesh, and are of no use once the body is done.
static Run surveying(const BodyState *state) {
    Run run = *state->run;
    run.arena = state->survey_memory;
    return run;
}

static void segment(BodyState *state) {
    Run run = surveying(state);
    segment_by_dihedral(&run, state->survey.mesh, state->survey.scale.tolerance, &state->order->config->segment,
                        &state->survey.patches);
}

void survey_ideal(BodyState *state, const Mesh *ideal) {
    Survey *survey = &state->survey;
    survey->mesh = ideal;
    segment(state);
    if (state->regions.rounded) survey->patches.sharp_angle = PI;
    finish_stage(state, STAGE_SEGMENT);
}

void sharpen(BodyState *state, Grain grain, Mesh *ideal) {
    Scale *scale = &state->survey.scale;
    scale->tolerance = SHARPENED * scale->size;
    apply_intent(state->run, ideal, *scale, grain, &state->order->config->intent, &state->regions);
    finish_stage(state, STAGE_INTENT);
    follow_triangles(state, sharpen_mesh(state->run, grain, *scale, ideal, &state->regions));
    survey_ideal(state, ideal);
}

static void recognise(BodyState *state, bool as_it_is) {
    Survey *survey = &state->survey;
    segment(state);
    Run run = surveying(state);
    survey->curvature = estimate_curvature(&run, survey->mesh, &survey->patches);
    finish_stage(state, STAGE_SEGMENT);
    Grain grain = {0};
    if (as_it_is)
        fit_regions(state->run, survey, &state->order->config->fit, &state->regions);
    else
        grain = fit_any_mesh(state->run, survey, &state->order->config->fit, &state->regions);
    finish_stage(state, STAGE_FIT);
    state->reworked = grain.noise > 0;
    if (!state->reworked) {
        apply_intent(state->run, survey->mesh, survey->scale, grain, &state->order->config->intent, &state->regions);
        return;
    }
    Mesh *ideal = COPY(state->run->arena, survey->mesh, 1);
    ideal->points.at = COPY(state->run->arena, ideal->points.at, ideal->points.count);
    ideal->corners.at = COPY(state->run->arena, ideal->corners.at, ideal->corners.count);
    sharpen(state, grain, ideal);
}

static void list_primitives(BodyState *state) {
    const int count = triangle_count(&state->body->mesh);
    bool *replaced = NEW(state->run->arena, bool, triangle_count(state->survey.mesh));
    if (state->order->with_primitives)
        add_region_primitives(state->run, state->survey.mesh, &state->regions, &state->product->primitives, replaced);
    state->product->replaced = state->now ? NEW(state->run->arena, bool, count) : replaced;
    for (int t = 0; t < count && state->now; t++) state->product->replaced[t] = replaced[state->now[t]];
}

static Threads shape_free_areas(BodyState *state) {
    fit_freeform(state->run, &state->survey, state->order->config, &state->regions);
    const Threads threads = find_threads(state->run, state->survey.mesh, &state->regions);
    if (!threads.count || !state->order->config->freeform.plain_threads) return threads;
    Mesh *plain = COPY(state->run->arena, state->survey.mesh, 1);
    make_threads_plain(state->run, threads, plain, &state->regions);
    state->survey.mesh = plain;
    segment(state);
    return threads;
}

Status convert_regions(BodyState *state) {
    Run *run = state->run;
    Product *product = state->product;
    list_primitives(state);
    finish_stage(state, STAGE_INTENT);
    const Threads threads = state->order->without_model ? (Threads){0} : shape_free_areas(state);
    finish_stage(state, STAGE_FREEFORM);
    product->late |= out_of_time(run);
    if (!state->order->without_model) TRY(build_checked_shell(state));
    product->late |= is_past(run->deadlines.end);
    product->shell.threads = threads;
    const double *deviations =
        state->order->without_model ? NULL : deviations_of(run->arena, state->survey.mesh, &state->regions);
    EACH (face, product->shell.faces) {
        face->uncertainty = state->regions.list.at[face->region].uncertainty;
        face->deviation = deviations[face->region];
    }
    if ((state->reworked || may_mend_scan(state)) && !state->broken && product->shell.closed) {
        const Flaws crossings = own_crossings(state);
        state->broken = crossings.count && (state->reworked || mend_scan(state, crossings, true));
    }
    product->unmet = unmet_hint(run->arena, state->survey.hints, &state->regions);
    return STATUS_OK;
}

void start_again(BodyState *state, BodyState earlier, int warnings) {
    earlier.since = state->since;
    *state = earlier;
    state->run->warnings.count = warnings;
    state->product->primitives = (Primitives){0};
}

// False if the body is no pipe run, or its shell fails the check.
static bool convert_tube(BodyState *state) {
    Run *run = state->run;
    const Mesh *mesh = &state->body->mesh;
    if (state->body->closed || is_scan(state->body) || state->survey.hints.count ||
        !state->order->config->fit.enabled || out_of_time(run))
        return false;
    const ArenaMark start = arena_mark(run->scratch);
    Tube tube;
    bool found = recognise_tube(run->scratch, mesh, state->body->tolerance,
                                state->order->config->fit.max_facet_angle * DEGREE, &tube);
    finish_stage(state, STAGE_FIT);
    if (found && !state->order->without_model) {
        build_tube_shell(run->arena, &tube, &state->product->shell);
        finish_stage(state, STAGE_WIRE);
        found = tube_shell_passes(run, mesh, &tube, &state->product->shell, &state->order->config->check);
        finish_stage(state, STAGE_CHECK);
    }
    if (found)
        state->product->replaced =
            memset(NEW(run->arena, bool, triangle_count(mesh)), true, (size_t)triangle_count(mesh));
    if (found && state->order->with_primitives) add_tube_primitives(run->arena, &tube, &state->product->primitives);
    arena_rewind(run->scratch, start);
    return found;
}

// Each facet is a face, with no search at all.
static Status convert_to_facets(BodyState *state, const char *reason) {
    segment(state);
    finish_stage(state, STAGE_SEGMENT);
    state->regions = regions_of_facets(state->run->arena, &state->survey, reason);
    return convert_regions(state);
}

static Status convert_shapeless(BodyState *state) {
    const int triangles = triangle_count(&state->body->mesh);
    if (triangles <= MOST_SHAPELESS || state->order->without_model)
        return convert_to_facets(state, "the body has no design");
    return FAIL(state->run,
                "a relief or a lattice has no design to recover, and its %d triangles are too many for a CAD program; "
                "simplify it to %d, or give --faceted to write them all the same",
                triangles, MOST_SHAPELESS);
}

// Labels that were cut short seldom make a solid, and there is no time to mend them.
static Status convert_scan_in_time(BodyState *state) {
    const BodyState untouched = *state;
    const int warnings = state->run->warnings.count;
    const Status status = convert_scan(state);
    if (!out_of_time(state->run) || (state->order->without_model && !state->lost)) return status;
    bool sound = status == STATUS_OK && !state->lost;
    EACH (face, state->product->shell.faces) sound &= !face->invalid;
    if (sound && !own_crossings(state).count) return status;
    start_again(state, untouched, warnings);
    state->product->hidden = NULL;
    return convert_to_facets(state, REASON_UNRECOGNISED);
}

static Status take_route(BodyState *state) {
    if (state->body->shapeless) return convert_shapeless(state);
    if (convert_tube(state)) return STATUS_OK;
    if (is_scan(state->body)) return convert_scan_in_time(state);
    const BodyState untouched = *state;
    const int warnings = state->run->warnings.count;
    recognise(state, state->body->deformed);
    const Status status = convert_regions(state);
    if (!state->reworked || (status == STATUS_OK && !state->broken)) return status;
    start_again(state, untouched, warnings);
    WARN(state->run, "a simplified or remeshed body could not be moved onto its faces, so it is converted as it is");
    recognise(state, true);
    return convert_regions(state);
}

Status convert_body(Run *run, const Body *body, PlacedHints hints, const Order *order, Product *product) {
    Arena survey_memory = {0};
    BodyState state = {.run = run,
                       .body = body,
                       .order = order,
                       .survey = {.mesh = &body->mesh, .scale = body_scale(body, order->scale), .hints = hints},
                       .survey_memory = &survey_memory,
                       .product = product,
                       .since = steady_seconds()};
    const Status status = take_route(&state);
    arena_free(&survey_memory);
    return status;
}
