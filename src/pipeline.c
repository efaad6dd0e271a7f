#include "pipeline.h"

#include "check/check.h"
#include "fit/step_down.h"
#include "freeform/freeform.h"
#include "intent/intent.h"
#include "mesh/nearest.h"
#include "mesh/repeats.h"
#include "model/move.h"
#include "plant/tube_check.h"
#include "plant/tube_shell.h"
#include "report/names.h"
#include "report/report.h"
#include "wire/wire.h"

#include <string.h>

// A hint points at a face only from within this share of the part's size.
static const double HINT_REACH = 0.05;

void charge(const Run *run, Outcome *outcome, Stage stage, double *since) {
    const double now = clock_now();
    outcome->seconds[stage] += now - *since;
    *since = now;
    if (run->on_progress) run->on_progress(run->context, stage_name(stage), outcome->done);
}

// The only loop of the pipeline. Faces only step down, so it ends.
static Status build_checked_shell(Run *run, const Body *body, const Survey *survey, Regions *regions,
                                  const Config *config, Outcome *outcome, Shell *shell) {
    const Scale scale = survey->scale;
    for (double since = clock_now();;) {
        Graph graph;
        build_graph(run->arena, &body->mesh, regions, &graph);
        build_shell(run, &body->mesh, regions, &graph, scale, shell);
        shell->closed = body->closed;
        shell->cavity_of = body->cavity_of;
        charge(run, outcome, STAGE_WIRE, &since);
        const Draft draft = {&body->mesh, regions, &graph, shell};
        const char **faults = NEW(run->arena, const char *, regions->list.count);
        TRY(check_regions(run, &draft, scale, &config->check, faults));
        EACH (face, shell->faces) regions->list.at[face->region].seated = face->surface.sheet;
        Rejects rejects = {0};
        const bool again = step_down(run, survey, faults, regions, &rejects);
        if (!again) TRY(check_shell(run, &draft, scale));
        charge(run, outcome, STAGE_CHECK, &since);
        if (!again) return STATUS_OK;
        refit_rejects(run, survey, &config->freeform, rejects, regions);
        tidy_regions(run, &body->mesh, regions);
        charge(run, outcome, STAGE_FREEFORM, &since);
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
                           Shell *shell, bool *replaced) {
    double since = clock_now();
    Survey survey = {.mesh = &body->mesh, .scale = body_scale(body, outcome->scale), .hints = hints};
    Regions regions;
    segment_by_dihedral(run, survey.mesh, survey.scale.tolerance, &config->segment, &survey.patches);
    survey.curvature = estimate_curvature(run, survey.mesh, &survey.patches);
    charge(run, outcome, STAGE_SEGMENT, &since);
    fit_regions(run, &survey, &config->fit, &regions);
    charge(run, outcome, STAGE_FIT, &since);
    apply_intent(run, survey.mesh, survey.scale, &config->intent, &regions);
    if (outcome->with_primitives) add_region_primitives(run, survey.mesh, &regions, &outcome->primitives, replaced);
    charge(run, outcome, STAGE_INTENT, &since);
    if (!outcome->without_model) fit_freeform(run, &survey, &config->freeform, &regions);
    charge(run, outcome, STAGE_FREEFORM, &since);
    outcome->late |= out_of_time(run);
    if (!outcome->without_model) TRY(build_checked_shell(run, body, &survey, &regions, config, outcome, shell));
    judge_hints(run, &survey, &regions, outcome);
    return STATUS_OK;
}

// False if the body is no pipe run, or its shell fails the check.
static bool convert_tube(Run *run, const Body *body, const Config *config, Outcome *outcome, Shell *shell,
                         bool *replaced) {
    if (body->closed || !config->fit.enabled || out_of_time(run)) return false;
    double since = clock_now();
    const ArenaMark start = arena_mark(run->scratch);
    Tube tube;
    bool found = recognise_tube(run->scratch, &body->mesh, outcome->scale.tolerance,
                                config->fit.max_facet_angle * DEGREE, &tube);
    charge(run, outcome, STAGE_FIT, &since);
    if (found && !outcome->without_model) {
        build_tube_shell(run->arena, &tube, shell);
        charge(run, outcome, STAGE_WIRE, &since);
        found = tube_shell_passes(run, &body->mesh, &tube, shell);
        charge(run, outcome, STAGE_CHECK, &since);
    }
    if (found && outcome->with_primitives) {
        add_tube_primitives(run->arena, &tube, &outcome->primitives);
        memset(replaced, true, (size_t)triangle_count(&body->mesh));
    }
    arena_rewind(run->scratch, start);
    return found;
}

// What the bodies have become so far.
typedef struct {
    Shell *shells;
    int *first_primitive;
    bool **replaced;
} Results;

// A body with a name of its own stays a product of its own.
static void repeat_body(Run *run, const Bodies *bodies, int b, const Repeat *repeat, Results results,
                        Outcome *outcome) {
    const int a = repeat->original;
    for (int p = results.first_primitive[a]; p < results.first_primitive[a + 1]; p++) {
        Primitive moved = primitive_moved(outcome->primitives.at[p], &repeat->placement);
        moved.deviation += repeat->deviation;
        PUSH(run->arena, outcome->primitives, moved);
    }
    for (int t = 0; t < triangle_count(&bodies->list.at[a].mesh); t++)
        results.replaced[b][repeat->triangles[t]] = results.replaced[a][t];
    Shell *shell = &results.shells[b];
    *shell = shell_moved(run->arena, &results.shells[a], &repeat->placement);
    EACH (face, shell->faces) face->deviation += repeat->deviation;
    const char *name = bodies->list.at[b].name, *original = bodies->list.at[a].name;
    shell->repeats = name && original ? strcmp(name, original) == 0 : name == original;
    shell->original = a;
    shell->placement = repeat->placement;
}

static Status convert_bodies(Run *run, const Bodies *bodies, const PlacedHints *hints, const Config *config,
                             Results results, Outcome *outcome) {
    double since = clock_now(), triangles = 0;
    bool *hinted = NEW(run->arena, bool, bodies->list.count);
    for (int b = 0; b < bodies->list.count; b++) hinted[b] = hints[b].count > 0;
    EACH (body, bodies->list) triangles += triangle_count(&body->mesh);
    const Repeat *repeats = find_repeats(run, bodies, hinted);
    charge(run, outcome, STAGE_MESH, &since);
    for (int b = 0; b < bodies->list.count; b++) {
        const Body *body = &bodies->list.at[b];
        Shell *shell = &results.shells[b];
        bool *replaced = results.replaced[b] = NEW(run->arena, bool, triangle_count(&body->mesh));
        results.first_primitive[b] = outcome->primitives.count;
        if (repeats[b].original >= 0)
            repeat_body(run, bodies, b, &repeats[b], results, outcome);
        else if (hinted[b] || !convert_tube(run, body, config, outcome, shell, replaced))
            TRY(convert_body(run, body, hints[b], config, outcome, shell, replaced));
        shell->name = body->name;
        outcome->done += triangle_count(&body->mesh) / triangles;
    }
    return STATUS_OK;
}

typedef struct {
    int body, triangle;
    double away;
} Target;

// For each hint the nearest triangle of any body; its body is -1 if none is within reach.
static const Target *find_targets(Run *run, const Bodies *bodies, const Config *config) {
    Target *targets = NEW(run->arena, Target, config->hints.count);
    for (int i = 0; i < config->hints.count; i++) targets[i] = (Target){-1, 0, HINT_REACH * bodies->scale.size};
    for (int b = 0; b < bodies->list.count && config->hints.count; b++) {
        const ArenaMark start = arena_mark(run->scratch);
        const TriangleTree tree = triangle_tree_build(run->scratch, &bodies->list.at[b].mesh);
        for (int i = 0; i < config->hints.count; i++) {
            const int t = nearest_triangle(&tree, config->hints.at[i].point, &targets[i].away);
            if (t >= 0) targets[i] = (Target){b, t, targets[i].away};
        }
        arena_rewind(run->scratch, start);
    }
    return targets;
}

// Gives each hint to the body that it is nearest to.
static PlacedHints *place_hints(Run *run, const Bodies *bodies, const Config *config, Outcome *outcome) {
    PlacedHints *placed = NEW(run->arena, PlacedHints, bodies->list.count);
    const Target *targets = find_targets(run, bodies, config);
    EACH (hint, config->hints) {
        const Target target = targets[hint - config->hints.at];
        if (target.body >= 0)
            PUSH(run->arena, placed[target.body], (PlacedHint){target.triangle, hint->type, hint->text});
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

Status convert_soup(Run *run, const Soup *soup, Arena *soup_memory, const Config *config, Outcome *outcome) {
    double since = clock_now();
    Bodies bodies;
    outcome->triangles = soup->corners.count / 3;
    TRY(build_bodies(run, soup, &config->input, &config->repair, &bodies));
    if (soup_memory && !outcome->with_primitives) arena_free(soup_memory);
    outcome->scale = bodies.scale;
    for (RepairKind kind = 0; kind < REPAIR_KINDS; kind++) outcome->repairs[kind] = bodies.repairs[kind];
    if (!outcome->without_model) outcome->openings = find_openings(run, &bodies);
    warn_of_damage(run, outcome);
    charge(run, outcome, STAGE_MESH, &since);
    const PlacedHints *hints = place_hints(run, &bodies, config, outcome);
    const int count = bodies.list.count;
    const Results results = {NEW(run->arena, Shell, count), NEW(run->arena, int, count),
                             NEW(run->arena, bool *, count)};
    TRY(convert_bodies(run, &bodies, hints, config, results, outcome));
    if (outcome->with_primitives) outcome->remainder = find_remainder(run, soup, &bodies, results.replaced);
    outcome->bodies = bodies.list.at;
    outcome->model.shells.at = results.shells;
    outcome->model.shells.count = outcome->model.shells.capacity = outcome->without_model ? 0 : count;
    if (outcome->late)
        WARN(run, "the time limit ended the search for faces; what was not recognised by then stays as facets");
    name_bodies(run->arena, &outcome->model);
    return STATUS_OK;
}
