#include "convert/deform/deform.h"

#include "brep/check/file.h"
#include "convert/deform/parts.h"
#include "exchange/step/step.h"
#include "products/report/names.h"
#include "products/report/outcome.h"

// A face that misses its nodes by more than this share of the size is not the face that the solver meant.
static const double MOST_DEVIATION = 1e-3;

static Status check_faces(Run *run, const Undeformed *part, const CheckConfig *config, const Shell *before,
                          const Shell *after) {
    bool *invalid = NEW(run->scratch, bool, after->faces.count);
    TRY(kernel_check_faces(run, after, invalid));
    for (int f = 0; f < after->faces.count; f++) {
        const Face *face = &after->faces.at[f], *was = &before->faces.at[f];
        const Vec3 at = before->vertices.at[coedge_start(before, was->wires.at[0].at)].point;
        const char *which = arena_format(run->scratch, "the face that had a corner at (%g, %g, %g)", at.x, at.y, at.z);
        if (!(face->deviation <= was->deviation + part->accuracy + MOST_DEVIATION * part->size))
            return FAIL(run, "%s misses a node by %.2g mm: its nodes have not moved smoothly", which, face->deviation);
        if (!(face->gap <= was->gap + part->accuracy + config->max_gap * part->size))
            return FAIL(run, "%s misses an edge by %.2g mm, which is more than check.max_gap allows", which, face->gap);
        if (!invalid[f]) continue;
        TRY(kernel_check_faces(run, before, invalid));
        return FAIL(run, "%s %s", which,
                    invalid[f] ? "is not valid in the undeformed part" : "is not valid once it is deformed");
    }
    if (after->closed && !(after->volume * before->volume > 0))
        return FAIL(run, "the deformation turns a body inside out");
    return STATUS_OK;
}

// Puts the bodies in the order of the shells.
static Status bend_shells(Run *run, const Undeformed *part, const Config *config, Bodies *bodies, Outcome *outcome) {
    double since = steady_seconds();
    ShellNodes *nodes = NEW(run->scratch, ShellNodes, part->model.shells.count);
    if (place_nodes(run, part, bodies, nodes) != STATUS_OK)
        return FAIL(run, "--undeformed %s: %s", part->step_path ? part->step_path : part->mesh_path, run->error);
    charge(run, outcome->seconds, STAGE_SEGMENT, 0, &since);
    const Body *unordered = COPY(run->scratch, bodies->list.at, bodies->list.count);
    for (int s = 0; s < part->model.shells.count; s++) {
        const ArenaMark mark = arena_mark(run->scratch);
        const double done = (s + 1.0) / part->model.shells.count;
        const Shell *before = &part->model.shells.at[s];
        Shell after = bend_shell(run, part, before, nodes[s].of_face);
        charge(run, outcome->seconds, STAGE_FREEFORM, done, &since);
        TRY(check_faces(run, part, &config->check, before, &after));
        charge(run, outcome->seconds, STAGE_CHECK, done, &since);
        bodies->list.at[s] = unordered[nodes[s].body];
        bodies->list.at[s].cavity_of = after.cavity_of;
        bodies->list.at[s].deformed = true;
        after.name = bodies->list.at[s].name;
        PUSH(run->arena, outcome->model.shells, after);
        arena_rewind(run->scratch, mark);
    }
    return STATUS_OK;
}

// No face can step down to a simpler one here, so a result that a reader would spoil is refused.
static Status check_as_read(Run *run, const Config *config, Outcome *outcome) {
    double since = steady_seconds();
    const ArenaMark mark = arena_mark(run->arena);
    const OutputConfig plain = {.step_schema = SCHEMA_AP214, .units = UNIT_MM};
    const Bytes file = step_file(run->arena, &outcome->model, &plain);
    TRY(check_file(run, &outcome->model, outcome->scale, config, file, FORMAT_STEP));
    arena_rewind(run->arena, mark);
    charge(run, outcome->seconds, STAGE_CHECK, 1, &since);
    return STATUS_OK;
}

Status convert_deformed(Run *run, const Soup *soup, const Config *config, Outcome *outcome) {
    if (outcome->with_primitives) return MISUSE(run, "--undeformed does not go with --primitives or --remainder");
    Config exact = *config;
    exact.scan.mode = SCAN_NEVER; // a solver's mesh is as even as a scan, but has no noise
    outcome->triangles = soup->corners.count / 3;
    Undeformed part;
    TRY(read_undeformed(run, soup, &exact, outcome, &part));
    Bodies bodies;
    TRY(build_bodies(run, soup, &exact, &bodies));
    const ArenaMark mark = arena_mark(run->scratch);
    const Status status = bend_shells(run, &part, config, &bodies, outcome);
    arena_rewind(run->scratch, mark);
    TRY(status);
    bodies.scale.tolerance = part.accuracy;
    EACH (body, bodies.list) body->tolerance = part.accuracy;
    note_bodies(run, &bodies, outcome);
    name_bodies(run->arena, &outcome->model);
    return check_as_read(run, config, outcome);
}
