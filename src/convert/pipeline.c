#include "convert/pipeline.h"

#include "brep/check/check.h"
#include "brep/check/crossings.h"
#include "brep/plant/tube_check.h"
#include "brep/plant/tube_shell.h"
#include "brep/step_down.h"
#include "brep/wire/wire.h"
#include "recognise/fit/fit.h"
#include "recognise/fit/targets.h"
#include "recognise/freeform/freeform.h"
#include "recognise/freeform/threads.h"
#include "recognise/intent/intent.h"
#include "recognise/scan/scan.h"
#include "recognise/sharpen/sharpen.h"

#include <string.h>

// The vertices of a sharpened mesh lie on their surfaces to within this share of the size.
static const double SHARPENED = 1e-7;
// Each try at mending a shell may read all of it back.
enum { MOST_MENDS = 3 };
// So few triangles of a sharpened plane seldom overlap.
enum { FEW_TRIANGLES = 16 };

// One body on its way.
typedef struct {
    Run *run;
    const Body *body;
    const Order *order;
    Survey survey;
    Regions regions;
    const int *now; // if the mesh was sharpened: for each of its triangles, one of the survey's mesh in its place
    bool reworked;  // it is no scan, and so can be converted as it is too
    bool broken;    // sharpening it has failed
    Product *product;
    double since;
} Passage;

static void finish_stage(Passage *p, Stage stage) {
    charge(p->run, p->product->seconds, stage, (double)p->order->done / p->order->triangles, &p->since);
}

// From here on the survey is of the mesh as it would be without noise.
static void sharpen(Passage *p, Grain grain, Mesh *ideal) {
    Survey *survey = &p->survey;
    survey->mesh = ideal;
    survey->scale.tolerance = SHARPENED * survey->scale.size;
    apply_intent(p->run, ideal, survey->scale, grain, &p->order->config->intent, &p->regions);
    finish_stage(p, STAGE_INTENT);
    p->now = sharpen_mesh(p->run, grain, survey->scale, ideal, &p->regions);
    survey->hints.at = COPY(p->run->arena, survey->hints.at, survey->hints.count);
    EACH (hint, survey->hints) hint->triangle = p->now[hint->triangle];
    segment_by_dihedral(p->run, ideal, survey->scale.tolerance, &p->order->config->segment, &survey->patches);
    finish_stage(p, STAGE_SEGMENT);
}

static void recognise_scan(Passage *p) {
    Mesh *ideal = NEW(p->run->arena, Mesh, 1);
    label_scan(p->run, p->body, &p->survey, p->order->config, ideal, &p->regions);
    finish_stage(p, STAGE_FIT);
    sharpen(p, p->body->grain, ideal);
}

static void recognise(Passage *p, bool as_it_is) {
    Survey *survey = &p->survey;
    segment_by_dihedral(p->run, survey->mesh, survey->scale.tolerance, &p->order->config->segment, &survey->patches);
    survey->curvature = estimate_curvature(p->run, survey->mesh, &survey->patches);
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
        TRY(check_regions(run, &draft, p->survey.scale, &p->order->config->check, faults));
        if (all_pass(&draft, faults)) p->product->shell = mended;
        again = false;
        EACH (face, mended.faces)
            if (face->mended && faults[face->region]) again = spared[face->region] = true;
    }
    finish_stage(p, STAGE_CHECK);
    return STATUS_OK;
}

// The triangles of a sharpened plane may overlap, so they cannot stand in for it.
static bool loses_plane(const Draft *draft, const Fault *faults) {
    for (int r = 0; r < draft->regions->list.count; r++)
        if (faults[r] && group_at(&draft->graph->triangles, r).count > FEW_TRIANGLES &&
            draft->regions->list.at[r].surface.kind == SURFACE_PLANE && !is_facet(&draft->regions->list.at[r]) &&
            (draft->states[r].edges == EDGES_CHORDS || !is_of_edges(faults[r])))
            return true;
    return false;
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
        TRY(check_regions(run, &draft, scale, &p->order->config->check, faults));
        p->broken = p->reworked && loses_plane(&draft, faults);
        if (p->broken) return STATUS_OK;
        Refits rejects = {0};
        const bool again = step_down(run, &p->survey, faults, regions, states.at, &rejects);
        if (!again) TRY(check_shell(run, &draft, scale));
        EACH (face, shell->faces)
            face->invalid = faults[face->region] == FAULT_UNREADABLE || faults[face->region] == FAULT_OPEN_WIRE;
        finish_stage(p, STAGE_CHECK);
        p->broken = p->reworked && !again && !all_pass(&draft, faults);
        if (!again) return all_pass(&draft, faults) ? mend_shell(p, draft) : STATUS_OK;
        replace_rejects(run, &p->survey, &p->order->config->freeform, rejects, regions, &states);
        finish_stage(p, STAGE_FREEFORM);
    }
}

static bool crosses_itself(Passage *p) {
    const ArenaMark start = arena_mark(p->run->scratch);
    const Locator *locator = locator_build(p->run->scratch, &p->product->shell, 0);
    const bool crosses = find_crossings(p->run->scratch, locator, locator, p->body->precision).count > 0;
    arena_rewind(p->run->scratch, start);
    finish_stage(p, STAGE_CHECK);
    return crosses;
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
    segment_by_dihedral(p->run, plain, p->survey.scale.tolerance, &p->order->config->segment, &p->survey.patches);
    return threads;
}

static Status convert_by_regions(Passage *p, bool as_it_is) {
    Run *run = p->run;
    Product *product = p->product;
    if (is_scan(p->body))
        recognise_scan(p);
    else
        recognise(p, as_it_is);
    list_primitives(p);
    finish_stage(p, STAGE_INTENT);
    const Threads threads = p->order->without_model ? (Threads){0} : shape_free_areas(p);
    finish_stage(p, STAGE_FREEFORM);
    product->late = out_of_time(run);
    if (!p->order->without_model) TRY(build_checked_shell(p));
    product->shell.threads = threads;
    if (p->reworked && !p->broken && product->shell.closed) p->broken = crosses_itself(p);
    product->unmet = unmet_hint(run->arena, p->survey.hints, &p->regions);
    return STATUS_OK;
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

Status convert_body(Run *run, const Body *body, PlacedHints hints, const Order *order, Product *product) {
    Passage p = {.run = run,
                 .body = body,
                 .order = order,
                 .survey = {.mesh = &body->mesh, .scale = body_scale(body, order->scale), .hints = hints},
                 .product = product,
                 .since = clock_now()};
    if (convert_tube(&p)) return STATUS_OK;
    Passage again = p;
    const int warnings = run->warnings.count;
    const Status status = convert_by_regions(&p, body->deformed);
    if (!p.reworked || (status == STATUS_OK && !p.broken)) return status;
    run->warnings.count = warnings;
    WARN(run, "a simplified or remeshed body could not be moved onto its faces, so it is converted as it is");
    product->primitives = (Primitives){0};
    again.since = p.since;
    return convert_by_regions(&again, true);
}
