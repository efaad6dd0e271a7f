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

void follow_triangles(Passage *p, const int *now) {
    Survey *survey = &p->survey;
    survey->hints.at = COPY(p->run->arena, survey->hints.at, survey->hints.count);
    EACH (hint, survey->hints) hint->triangle = now[hint->triangle];
    const int count = triangle_count(&p->body->mesh), *before = p->now;
    p->now = NEW(p->run->arena, int, count);
    for (int t = 0; t < count; t++) p->now[t] = now[before ? before[t] : t];
}

void survey_ideal(Passage *p, const Mesh *ideal) {
    Survey *survey = &p->survey;
    survey->mesh = ideal;
    segment_by_dihedral(p->run, ideal, survey->scale.tolerance, &p->config->segment, &survey->patches);
    if (p->regions.rounded) survey->patches.sharp_angle = PI;
    finish_stage(p, STAGE_SEGMENT);
}

void sharpen(Passage *p, Grain grain, Mesh *ideal) {
    Scale *scale = &p->survey.scale;
    scale->tolerance = SHARPENED * scale->size;
    apply_intent(p->run, ideal, *scale, grain, &p->config->intent, &p->regions);
    finish_stage(p, STAGE_INTENT);
    follow_triangles(p, sharpen_mesh(p->run, grain, *scale, ideal, &p->regions));
    survey_ideal(p, ideal);
}

static void recognise(Passage *p, bool as_it_is) {
    Survey *survey = &p->survey;
    segment_by_dihedral(p->run, survey->mesh, survey->scale.tolerance, &p->config->segment, &survey->patches);
    survey->curvature = estimate_curvature(p->run, survey->mesh, &survey->patches);
    finish_stage(p, STAGE_SEGMENT);
    Grain grain = {0};
    if (as_it_is)
        fit_regions(p->run, survey, &p->config->fit, &p->regions);
    else
        grain = fit_any_mesh(p->run, survey, &p->config->fit, &p->regions);
    finish_stage(p, STAGE_FIT);
    p->reworked = grain.noise > 0;
    if (!p->reworked) {
        apply_intent(p->run, survey->mesh, survey->scale, grain, &p->config->intent, &p->regions);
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
    fit_freeform(p->run, &p->survey, p->config, &p->regions);
    const Threads threads = find_threads(p->run, p->survey.mesh, &p->regions);
    if (!threads.count || !p->config->freeform.plain_threads) return threads;
    Mesh *plain = COPY(p->run->arena, p->survey.mesh, 1);
    make_threads_plain(p->run, threads, plain, &p->regions);
    p->survey.mesh = plain;
    segment_by_dihedral(p->run, plain, p->survey.scale.tolerance, &p->config->segment, &p->survey.patches);
    return threads;
}

Status convert_regions(Passage *p) {
    Run *run = p->run;
    Product *product = p->product;
    list_primitives(p);
    finish_stage(p, STAGE_INTENT);
    const Threads threads = p->order->without_model ? (Threads){0} : shape_free_areas(p);
    finish_stage(p, STAGE_FREEFORM);
    product->late = out_of_time(run);
    if (!p->order->without_model) TRY(build_checked_shell(p));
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
    if (p->body->closed || is_scan(p->body) || p->survey.hints.count || !p->config->fit.enabled || out_of_time(run))
        return false;
    const ArenaMark start = arena_mark(run->scratch);
    Tube tube;
    bool found = recognise_tube(run->scratch, mesh, p->body->tolerance, p->config->fit.max_facet_angle * DEGREE, &tube);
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

static Status convert_to_facets(Passage *p) {
    Config config = *p->config;
    config.fit.enabled = config.freeform.enabled = false;
    p->config = COPY(p->run->arena, &config, 1);
    recognise(p, true);
    return convert_regions(p);
}

Status convert_body(Run *run, const Body *body, PlacedHints hints, const Order *order, Product *product) {
    Passage p = {.run = run,
                 .body = body,
                 .order = order,
                 .config = order->config,
                 .survey = {.mesh = &body->mesh, .scale = body_scale(body, order->scale), .hints = hints},
                 .product = product,
                 .since = clock_now()};
    if (body->shapeless) return convert_to_facets(&p);
    if (convert_tube(&p)) return STATUS_OK;
    if (is_scan(body)) return convert_scan(&p);
    const Passage untouched = p;
    const int warnings = run->warnings.count;
    recognise(&p, body->deformed);
    const Status status = convert_regions(&p);
    if (!p.reworked || (status == STATUS_OK && !p.broken)) return status;
    start_again(&p, untouched, warnings);
    WARN(run, "a simplified or remeshed body could not be moved onto its faces, so it is converted as it is");
    recognise(&p, true);
    return convert_regions(&p);
}
