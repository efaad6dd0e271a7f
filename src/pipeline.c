#include "pipeline.h"

#include "check/check.h"
#include "fit/step_down.h"
#include "freeform/freeform.h"
#include "intent/intent.h"
#include "mesh/nearest.h"
#include "report/names.h"
#include "report/report.h"
#include "wire/wire.h"

// A hint points at a face only from within this share of the part's size.
static const double HINT_REACH = 0.05;

void charge(Outcome *outcome, Stage stage, double *since) {
    const double now = clock_now();
    outcome->seconds[stage] += now - *since;
    *since = now;
}

// The only loop of the pipeline. Faces only step down, so it ends.
static Status build_checked_shell(Run *run, const Body *body, const Survey *survey, Regions *regions,
                                  const Config *config, Outcome *outcome, Shell *shell) {
    const Scale scale = outcome->scale;
    for (double since = clock_now();;) {
        Graph graph;
        build_graph(run->arena, &body->mesh, regions, &graph);
        build_shell(run->arena, run->scratch, &body->mesh, regions, &graph, scale, shell);
        shell->closed = body->closed;
        shell->cavity_of = body->cavity_of;
        charge(outcome, STAGE_WIRE, &since);
        const Draft draft = {&body->mesh, regions, &graph, shell};
        const char **faults = NEW(run->arena, const char *, regions->list.count);
        TRY(check_regions(run, &draft, scale, &config->check, faults));
        Rejects rejects = {0};
        const bool again = step_down(run, survey, faults, regions, &rejects);
        if (!again) TRY(check_shell(run, &draft, scale));
        charge(outcome, STAGE_CHECK, &since);
        if (!again) return STATUS_OK;
        refit_rejects(run, survey, &config->freeform, rejects, regions);
        tidy_regions(run, &body->mesh, regions);
        charge(outcome, STAGE_FREEFORM, &since);
    }
}

static void judge_hints(Run *run, const Survey *survey, const Regions *regions, Outcome *outcome) {
    EACH (hint, survey->hints) {
        const Region *region = &regions->list.at[regions->of_triangle[hint->triangle]];
        const FaceType type = is_facet(region) ? TYPE_FACET : surface_type(region->surface.kind);
        if (type != hint->type)
            outcome->unmet =
                arena_format(run->arena, "the hint %s does not hold: no such face fits there, and it is a %s face",
                             hint->text, face_type_name(type));
    }
}

static Status convert_body(Run *run, const Body *body, PlacedHints hints, const Config *config, Outcome *outcome,
                           Shell *shell) {
    double since = clock_now();
    Survey survey = {.mesh = &body->mesh, .scale = outcome->scale, .hints = hints};
    Regions regions;
    segment_by_dihedral(run, survey.mesh, survey.scale.tolerance, &config->segment, &survey.patches);
    survey.curvature = estimate_curvature(run, survey.mesh, &survey.patches);
    charge(outcome, STAGE_SEGMENT, &since);
    fit_regions(run, &survey, &config->fit, &regions);
    charge(outcome, STAGE_FIT, &since);
    apply_intent(run, survey.mesh, survey.scale, &config->intent, &regions);
    charge(outcome, STAGE_INTENT, &since);
    fit_freeform(run, &survey, &config->freeform, &regions);
    charge(outcome, STAGE_FREEFORM, &since);
    outcome->late |= out_of_time(run);
    TRY(build_checked_shell(run, body, &survey, &regions, config, outcome, shell));
    judge_hints(run, &survey, &regions, outcome);
    return STATUS_OK;
}

// Gives each hint to the body that it is nearest to.
static PlacedHints *place_hints(Run *run, const Bodies *bodies, const Config *config, Outcome *outcome) {
    PlacedHints *placed = NEW(run->arena, PlacedHints, bodies->list.count);
    EACH (hint, config->hints) {
        int nearest = -1, triangle = 0;
        double away = HINT_REACH * bodies->scale.size;
        for (int b = 0; b < bodies->list.count; b++) {
            const ArenaMark start = arena_mark(run->scratch);
            const TriangleTree tree = triangle_tree_build(run->scratch, &bodies->list.at[b].mesh);
            const int t = nearest_triangle(&tree, hint->point, &away);
            arena_rewind(run->scratch, start);
            if (t < 0) continue;
            nearest = b;
            triangle = t;
        }
        if (nearest >= 0)
            PUSH(run->arena, placed[nearest], (PlacedHint){triangle, hint->type, hint->text});
        else
            outcome->unmet =
                arena_format(run->arena, "the hint %s does not hold: no face is near that point", hint->text);
    }
    return placed;
}

// These repairs change the shape, and not only how it is told.
static void warn_of_damage(Run *run, const Outcome *outcome) {
    if (outcome->repairs[REPAIR_HOLE]) WARN(run, "holes in the mesh were filled: %d", outcome->repairs[REPAIR_HOLE]);
    if (outcome->repairs[REPAIR_FLAT_BODY])
        WARN(run, "bodies without thickness were left out: %d", outcome->repairs[REPAIR_FLAT_BODY]);
    if (outcome->openings.count) WARN(run, "%s", report_openings(run->arena, outcome->openings));
}

Status convert_soup(Run *run, const Soup *soup, const Config *config, Outcome *outcome) {
    double since = clock_now();
    Bodies bodies;
    outcome->triangles = soup->corners.count / 3;
    TRY(build_bodies(run, soup, &config->input, &config->repair, &bodies));
    outcome->scale = bodies.scale;
    for (RepairKind kind = 0; kind < REPAIR_KINDS; kind++) outcome->repairs[kind] = bodies.repairs[kind];
    outcome->openings = find_openings(run, &bodies);
    warn_of_damage(run, outcome);
    charge(outcome, STAGE_MESH, &since);
    const PlacedHints *hints = place_hints(run, &bodies, config, outcome);
    for (int b = 0; b < bodies.list.count; b++) {
        Shell shell;
        TRY(convert_body(run, &bodies.list.at[b], hints[b], config, outcome, &shell));
        shell.name = bodies.list.at[b].name;
        PUSH(run->arena, outcome->model.shells, shell);
    }
    if (outcome->late)
        WARN(run, "the time limit ended the search for faces; what was not recognised by then stays as facets");
    name_bodies(run->arena, &outcome->model);
    return STATUS_OK;
}
