#include "pipeline.h"

#include "check/check.h"
#include "fit/step_down.h"
#include "wire/wire.h"

#include <time.h>

double clock_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void charge(Outcome *outcome, Stage stage, double *since) {
    const double now = clock_now();
    outcome->seconds[stage] += now - *since;
    *since = now;
}

// The only loop of the pipeline. Faces only step down, so it ends.
static Status build_checked_shell(Run *run, const Body *body, const Patches *patches, Regions *regions,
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
        const bool again = step_down(run, &body->mesh, &patches->facets, scale.tolerance, faults, regions);
        if (!again) TRY(check_shell(run, &draft, scale));
        charge(outcome, STAGE_CHECK, &since);
        if (!again) return STATUS_OK;
    }
}

static Status convert_body(Run *run, const Body *body, const Config *config, Outcome *outcome, Shell *shell) {
    const Mesh *mesh = &body->mesh;
    double since = clock_now();
    Patches patches;
    Regions regions;
    segment_by_dihedral(run, mesh, outcome->scale.tolerance, &config->segment, &patches);
    const Curvature *curvature = estimate_curvature(run, mesh, &patches);
    charge(outcome, STAGE_SEGMENT, &since);
    fit_regions(run, mesh, &patches, curvature, outcome->scale, &config->fit, &regions);
    charge(outcome, STAGE_FIT, &since);
    return build_checked_shell(run, body, &patches, &regions, config, outcome, shell);
}

Status convert_soup(Run *run, const Soup *soup, const Config *config, Outcome *outcome) {
    double since = clock_now();
    Bodies bodies;
    outcome->triangles = soup->corners.count / 3;
    TRY(build_bodies(run, soup, &config->input, &config->repair, &bodies));
    outcome->scale = bodies.scale;
    for (RepairKind kind = 0; kind < REPAIR_KINDS; kind++) outcome->repairs[kind] = bodies.repairs[kind];
    charge(outcome, STAGE_MESH, &since);
    EACH (body, bodies.list) {
        Shell shell;
        TRY(convert_body(run, body, config, outcome, &shell));
        PUSH(run->arena, outcome->model.shells, shell);
    }
    return STATUS_OK;
}
