#include "convert/pipeline.h"

#include "brep/plant/tube_check.h"
#include "brep/plant/tube_shell.h"
#include "convert/passage.h"
#include "recognise/fit/fit.h"
#include "recognise/fit/targets.h"
#include "recognise/freeform/freeform.h"
#include "recognise/freeform/threads.h"
#include "recognise/intent/intent.h"
#include "recognise/sharpen/sharpen.h"

#include <string.h>

// As facets, a body of so many triangles makes a STEP file of half a gigabyte.
enum { MOST_SHAPELESS = 500000 };

void follow_triangles(Passage *p, const int *now) {
    Survey *survey = &p->survey;
    survey->hints.at = COPY(p->run->arena, survey->hints.at, survey->hints.count);
    EACH (hint, survey->hints) hint->triangle = now[hint->triangle];
    const int count = triangle_count(&p->body->mesh), *before = p->now;
    p->now = NEW(p->run->arena, int, count);
    for (int t = 0; t < count; t++) p->now[t] = now[before ? before[t] : t];
}

// The facets take several times the memory of their mesh, and are of no use once the body is done.
static Run surveying(const Passage *p) {
    Run run = *p->run;
    run.arena = p->survey_memory;
    return run;
}

static void segment(Passage *p) {
    Run run = surveying(p);
    segment_by_dihedral(&run, p->survey.mesh, p->survey.scale.tolerance, &p->order->config->segment,
                        &p->survey.patches);
}

void survey_ideal(Passage *p, const Mesh *ideal) {
    Survey *survey = &p->survey;
    survey->mesh = ideal;
    segment(p);
    if (p->regions.rounded) survey->patches.sharp_angle = PI;
    finish_stage(p, STAGE_SEGMENT);
}

void sharpen(Passage *p, Grain grain, Mesh *ideal) {
    Scale *scale = &p->survey.scale;
    scale->tolerance = SHARPENED * scale->size;
    apply_intent(p->run, ideal, *scale, grain, &p->order->config->intent, &p->regions);
    finish_stage(p, STAGE_INTENT);
    follow_triangles(p, sharpen_mesh(p->run, grain, *scale, ideal, &p->regions));
    survey_ideal(p, ideal);
}

static void recognise(Passage *p, bool as_it_is) {
    Survey *survey = &p->survey;
    segment(p);
    Run run = surveying(p);
    survey->curvature = estimate_curvature(&run, survey->mesh, &survey->patches);
    finish_stage(p, STAGE_SEGMENT);
    Grain grain = {0};
    if (as_it_is)
        fit_regions(p->run, survey, &p->order->config->fit, &p->regions);
    else
        grain = fit_any_mesh(p->run, survey, &p->order->config->fit, &p->regions);
    finish_stage(p, STAGE_FIT);
    p->reworked = grain.noise > 0;
    if (!p->reworked) {
        apply_intent(p->run, survey->mesh, survey->scale, grain, &p->order->config->intent, &p->regions);
        return;
    }
    Mesh *ideal = COPY(p->run->arena, survey->mesh, 1);
    ideal->points.at = COPY(p->run->arena, ideal->points.at, ideal->points.count);
    ideal->corners.at = COPY(p->run->arena, ideal->corners.at, ideal->corners.count);
    sharpen(p, grain, ideal);
}

static void list_primitives(Passage *p) {
    const int count = triangle_count(&p->body->mesh);
    bool *replaced = NEW(p->run->arena, bool, triangle_count(p->survey.mesh));
    if (p->order->with_primitives)
        add_region_primitives(p->run, p->survey.mesh, &p->regions, &p->product->primitives, replaced);
    p->product->replaced = p->now ? NEW(p->run->arena, bool, count) : replaced;
    for (int t = 0; t < count && p->now; t++) p->product->replaced[t] = replaced[p->now[t]];
}

static Threads shape_free_areas(Passage *p) {
    fit_freeform(p->run, &p->survey, p->order->config, &p->regions);
    const Threads threads = find_threads(p->run, p->survey.mesh, &p->regions);
    if (!threads.count || !p->order->config->freeform.plain_threads) return threads;
    Mesh *plain = COPY(p->run->arena, p->survey.mesh, 1);
    make_threads_plain(p->run, threads, plain, &p->regions);
    p->survey.mesh = plain;
    segment(p);
    return threads;
}

Status convert_regions(Passage *p) {
    Run *run = p->run;
    Product *product = p->product;
    list_primitives(p);
    finish_stage(p, STAGE_INTENT);
    const Threads threads = p->order->without_model ? (Threads){0} : shape_free_areas(p);
    finish_stage(p, STAGE_FREEFORM);
    product->late |= out_of_time(run);
    if (!p->order->without_model) TRY(build_checked_shell(p));
    product->late |= is_past(run->deadlines.end);
    product->shell.threads = threads;
    const double *deviations = deviations_of(run->arena, p->survey.mesh, &p->regions);
    EACH (face, product->shell.faces) {
        face->uncertainty = p->regions.list.at[face->region].uncertainty;
        face->deviation = deviations[face->region];
    }
    if ((p->reworked || may_mend_scan(p)) && !p->broken && product->shell.closed) {
        const Flaws crossings = own_crossings(p);
        p->broken = crossings.count && (p->reworked || mend_scan(p, crossings, true));
    }
    product->unmet = unmet_hint(run->arena, p->survey.hints, &p->regions);
    return STATUS_OK;
}

void start_again(Passage *p, Passage earlier, int warnings) {
    earlier.since = p->since;
    *p = earlier;
    p->run->warnings.count = warnings;
    p->product->primitives = (Primitives){0};
}

// False if the body is no pipe run, or its shell fails the check.
static bool convert_tube(Passage *p) {
    Run *run = p->run;
    const Mesh *mesh = &p->body->mesh;
    if (p->body->closed || is_scan(p->body) || p->survey.hints.count || !p->order->config->fit.enabled ||
        out_of_time(run))
        return false;
    const ArenaMark start = arena_mark(run->scratch);
    Tube tube;
    bool found =
        recognise_tube(run->scratch, mesh, p->body->tolerance, p->order->config->fit.max_facet_angle * DEGREE, &tube);
    finish_stage(p, STAGE_FIT);
    if (found && !p->order->without_model) {
        build_tube_shell(run->arena, &tube, &p->product->shell);
        finish_stage(p, STAGE_WIRE);
        found = tube_shell_passes(run, mesh, &tube, &p->product->shell);
        finish_stage(p, STAGE_CHECK);
    }
    if (found)
        p->product->replaced = memset(NEW(run->arena, bool, triangle_count(mesh)), true, (size_t)triangle_count(mesh));
    if (found && p->order->with_primitives) add_tube_primitives(run->arena, &tube, &p->product->primitives);
    arena_rewind(run->scratch, start);
    return found;
}

// Each facet is a face, with no search at all.
static Status convert_to_facets(Passage *p, const char *reason) {
    segment(p);
    finish_stage(p, STAGE_SEGMENT);
    p->regions = regions_of_facets(p->run->arena, &p->survey, reason);
    return convert_regions(p);
}

static Status convert_shapeless(Passage *p) {
    const int triangles = triangle_count(&p->body->mesh);
    if (triangles <= MOST_SHAPELESS || p->order->without_model) return convert_to_facets(p, "the body has no design");
    return FAIL(p->run,
                "a relief or a lattice has no design to recover, and its %d triangles are too many for a CAD program; "
                "simplify it to %d, or give --faceted to write them all the same",
                triangles, MOST_SHAPELESS);
}

// Labels that were cut short seldom make a solid, and there is no time to mend them.
static Status convert_scan_in_time(Passage *p) {
    const Passage untouched = *p;
    const int warnings = p->run->warnings.count;
    const Status status = convert_scan(p);
    if (!out_of_time(p->run) || (p->order->without_model && !p->lost)) return status;
    bool sound = status == STATUS_OK && !p->lost;
    EACH (face, p->product->shell.faces) sound &= !face->invalid;
    if (sound && !own_crossings(p).count) return status;
    start_again(p, untouched, warnings);
    p->product->hidden = NULL;
    return convert_to_facets(p, REASON_UNRECOGNISED);
}

static Status take_route(Passage *p) {
    if (p->body->shapeless) return convert_shapeless(p);
    if (convert_tube(p)) return STATUS_OK;
    if (is_scan(p->body)) return convert_scan_in_time(p);
    const Passage untouched = *p;
    const int warnings = p->run->warnings.count;
    recognise(p, p->body->deformed);
    const Status status = convert_regions(p);
    if (!p->reworked || (status == STATUS_OK && !p->broken)) return status;
    start_again(p, untouched, warnings);
    WARN(p->run, "a simplified or remeshed body could not be moved onto its faces, so it is converted as it is");
    recognise(p, true);
    return convert_regions(p);
}

Status convert_body(Run *run, const Body *body, PlacedHints hints, const Order *order, Product *product) {
    Arena survey_memory = {0};
    Passage p = {.run = run,
                 .body = body,
                 .order = order,
                 .survey = {.mesh = &body->mesh, .scale = body_scale(body, order->scale), .hints = hints},
                 .survey_memory = &survey_memory,
                 .product = product,
                 .since = clock_now()};
    const Status status = take_route(&p);
    arena_free(&survey_memory);
    return status;
}
