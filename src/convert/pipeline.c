#include "convert/pipeline.h"

#include "brep/check/check.h"
#include "brep/plant/tube_check.h"
#include "brep/plant/tube_shell.h"
#include "brep/step_down.h"
#include "brep/wire/wire.h"
#include "recognise/fit/fit.h"
#include "recognise/fit/targets.h"
#include "recognise/freeform/freeform.h"
#include "recognise/intent/intent.h"
#include "recognise/scan/scan.h"

#include <string.h>

// The vertices of a sharpened scan lie on their surfaces to within this share of the size.
static const double SHARPENED = 1e-7;
// Its free-form faces pass within this many drifts of the denoised points, and its gaps may be this many noises.
static const double FREEFORM_DRIFTS = 2.5, GAP_NOISES = 2;
// Each try at mending a shell may read all of it back.
enum { MOST_MENDS = 3 };

// One body on its way.
typedef struct {
    Run *run;
    const Body *body;
    const Order *order;
    Config config;
    Survey survey;
    Regions regions;
    const int *now; // for each triangle of a scan, one of the survey's mesh in its place
    Product *product;
    double since;
} Passage;

static void finish_stage(Passage *p, Stage stage) {
    charge(p->run, p->product->seconds, stage, (double)p->order->done / p->order->triangles, &p->since);
}

static void recognise_export(Passage *p) {
    Survey *survey = &p->survey;
    segment_by_dihedral(p->run, survey->mesh, survey->scale.tolerance, &p->config.segment, &survey->patches);
    survey->curvature = estimate_curvature(p->run, survey->mesh, &survey->patches);
    finish_stage(p, STAGE_SEGMENT);
    fit_regions(p->run, survey, &p->config.fit, &p->regions);
    finish_stage(p, STAGE_FIT);
    apply_intent(p->run, survey->mesh, survey->scale, p->body->grain, &p->config.intent, &p->regions);
}

// From here on the survey is of the scan as it would be without noise.
static void recognise_scan(Passage *p) {
    Survey *survey = &p->survey;
    const Grain grain = p->body->grain;
    const double size = survey->scale.size;
    Mesh *ideal = NEW(p->run->arena, Mesh, 1);
    label_scan(p->run, p->body, survey->hints, &p->config.scan, ideal, &p->regions);
    finish_stage(p, STAGE_FIT);
    survey->mesh = ideal;
    survey->scale.tolerance = SHARPENED * size;
    apply_intent(p->run, ideal, survey->scale, grain, &p->config.intent, &p->regions);
    finish_stage(p, STAGE_INTENT);
    p->now = sharpen_scan(p->run, grain, survey->scale, ideal, &p->regions);
    EACH (hint, survey->hints) hint->triangle = p->now[hint->triangle];
    segment_by_dihedral(p->run, ideal, survey->scale.tolerance, &p->config.segment, &survey->patches);
    finish_stage(p, STAGE_SEGMENT);
    p->config.freeform.tolerance = greater(p->config.freeform.tolerance, FREEFORM_DRIFTS * grain.drift / size);
    p->config.check.max_gap = greater(p->config.check.max_gap, GAP_NOISES * grain.noise / size);
}

// Takes the mended shell if it passes. Its faces that fail are spared in the next try, and none steps down.
static Status mend_shell(Passage *p, Draft draft) {
    Run *run = p->run;
    const int count = p->regions.list.count;
    bool *spared = NEW(run->arena, bool, count), again = true;
    Shell mended;
    draft.shell = &mended;
    for (int tries = 0; again && tries < MOST_MENDS && !out_of_time(run); tries++) {
        if (!mend_overlaps(run, &p->product->shell, &p->regions, p->survey.scale, spared, &mended)) break;
        Fault *faults = NEW(run->arena, Fault, count);
        TRY(check_regions(run, &draft, p->survey.scale, &p->config.check, faults));
        if (all_pass(&draft, faults)) p->product->shell = mended;
        again = false;
        EACH (face, mended.faces)
            if (face->mended && faults[face->region]) again = spared[face->region] = true;
    }
    finish_stage(p, STAGE_CHECK);
    return STATUS_OK;
}

// Faces only step down, so this ends.
static Status build_checked_shell(Passage *p) {
    Run *run = p->run;
    const Mesh *mesh = p->survey.mesh;
    const Scale scale = p->survey.scale;
    Regions *regions = &p->regions;
    Shell *shell = &p->product->shell;
    FaceStates states = {0};
    add_face_states(run->arena, regions, &states);
    for (;;) {
        Graph graph;
        build_graph(run, mesh, regions, &graph);
        build_shell(run, mesh, regions, states.at, &graph, scale, shell);
        shell->closed = p->body->closed;
        shell->cavity_of = p->body->cavity_of;
        finish_stage(p, STAGE_WIRE);
        const Draft draft = {mesh, regions, states.at, &graph, shell};
        Fault *faults = NEW(run->arena, Fault, regions->list.count);
        TRY(check_regions(run, &draft, scale, &p->config.check, faults));
        EACH (face, shell->faces) states.at[face->region].seated = face->surface.sheet;
        Rejects rejects = {0};
        const bool again = step_down(run, &p->survey, faults, regions, states.at, &rejects);
        if (!again) TRY(check_shell(run, &draft, scale));
        EACH (face, shell->faces) face->invalid = faults[face->region] == FAULT_UNREADABLE;
        finish_stage(p, STAGE_CHECK);
        if (!again) return all_pass(&draft, faults) ? mend_shell(p, draft) : STATUS_OK;
        replace_rejects(run, &p->survey, &p->config.freeform, rejects, regions, &states);
        finish_stage(p, STAGE_FREEFORM);
    }
}

static void list_primitives(Passage *p) {
    const int count = triangle_count(&p->body->mesh);
    bool *replaced = NEW(p->run->arena, bool, triangle_count(p->survey.mesh));
    if (p->order->with_primitives)
        add_region_primitives(p->run, p->survey.mesh, &p->regions, &p->product->primitives, replaced);
    p->product->replaced = p->now ? NEW(p->run->arena, bool, count) : replaced;
    for (int t = 0; t < count && p->now; t++) p->product->replaced[t] = replaced[p->now[t]];
}

static Status convert_by_regions(Passage *p) {
    Run *run = p->run;
    Product *product = p->product;
    (is_scan(p->body) ? recognise_scan : recognise_export)(p);
    list_primitives(p);
    finish_stage(p, STAGE_INTENT);
    if (!p->order->without_model) fit_freeform(run, &p->survey, &p->config.freeform, &p->regions);
    finish_stage(p, STAGE_FREEFORM);
    product->late = out_of_time(run);
    if (!p->order->without_model) TRY(build_checked_shell(p));
    product->unmet = unmet_hint(run->arena, p->survey.hints, &p->regions);
    return STATUS_OK;
}

// False if the body is no pipe run, or its shell fails the check.
static bool convert_tube(Passage *p) {
    Run *run = p->run;
    const Mesh *mesh = &p->body->mesh;
    if (p->body->closed || is_scan(p->body) || p->survey.hints.count || !p->config.fit.enabled || out_of_time(run))
        return false;
    const ArenaMark start = arena_mark(run->scratch);
    Tube tube;
    bool found = recognise_tube(run->scratch, mesh, p->body->tolerance, p->config.fit.max_facet_angle * DEGREE, &tube);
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

Status convert_body(Run *run, const Body *body, PlacedHints hints, const Order *order, Product *product) {
    Passage p = {.run = run,
                 .body = body,
                 .order = order,
                 .config = *order->config,
                 .survey = {.mesh = &body->mesh, .scale = body_scale(body, order->scale), .hints = hints},
                 .product = product,
                 .since = clock_now()};
    return convert_tube(&p) ? STATUS_OK : convert_by_regions(&p);
}
