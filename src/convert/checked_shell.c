#include "brep/check/check.h"
#include "brep/check/crossings.h"
#include "brep/check/together.h"
#include "brep/step_down.h"
#include "brep/wire/wire.h"
#include "convert/body_state.h"

// Each try at mending a shell may read all of it back.
enum { MOST_MENDS = 3 };
// So few triangles of a sharpened plane seldom overlap. So many of a scan take long to cover with free-form faces.
enum { FEW_TRIANGLES = 16, MANY_TRIANGLES = 3000 };

// Takes the mended shell if it passes. Its faces that fail are spared in the next try, and none steps down.
// The shell as it is may have `faults`, but only on faces that mending changes.
static Status mend_shell(BodyState *state, Draft draft, const Fault *faults, bool *taken) {
    Run *run = state->run;
    const Scale scale = state->survey.scale;
    const int count = state->regions.list.count, most = all_pass(&draft, faults) ? MOST_MENDS : 1;
    bool *spared = NEW(run->arena, bool, count), again = true;
    Shell mended;
    draft.shell = &mended;
    note_passed(run->scratch, draft.mesh, draft.regions, faults, draft.states);
    for (int tries = 0; again && tries < most && !out_of_time(run); tries++) {
        if (!mend_overlaps(run, &state->product->shell, &state->regions, scale, spared, &mended)) break;
        EACH (face, mended.faces)
            if (faults[face->region] && !face->mended) return STATUS_OK;
        Fault *left = NEW(run->arena, Fault, count);
        TRY(check_regions(run, &draft, scale, &state->order->config->check, left));
        if (all_pass(&draft, left)) TRY(check_cramped_faces(run, &draft, scale, left));
        *taken = all_pass(&draft, left);
        if (*taken) state->product->shell = mended;
        again = false;
        EACH (face, mended.faces)
            if (face->mended && left[face->region]) again = spared[face->region] = true;
    }
    return STATUS_OK;
}

// The last checks of a shell. In the first round mending may save its faces from stepping down at all.
static Status finish_shell(BodyState *state, const Draft *draft, bool first, Fault *faults, bool *done) {
    const bool passed = all_pass(draft, faults);
    if (passed || (first && !draft->regions->placed)) TRY(mend_shell(state, *draft, faults, done));
    if (passed && !*done) TRY(check_cramped_faces(state->run, draft, state->survey.scale, faults));
    *done |= all_pass(draft, faults);
    return *done ? check_shell(state->run, draft, state->survey.scale) : STATUS_OK;
}

// The triangles of a sharpened plane may overlap, so they cannot stand in for it. Nor can a patchwork for a scan's
// large face.
static bool loses_face(const Draft *draft, const Fault *faults) {
    for (int r = 0; r < draft->regions->list.count; r++) {
        const Region *region = &draft->regions->list.at[r];
        const int triangles = group_at(&draft->graph->triangles, r).count;
        const bool flat = region->surface.kind == SURFACE_PLANE,
                   large = triangles > MANY_TRIANGLES && draft->regions->rounded;
        const bool last = draft->states[r].edges >= (large ? EDGES_SMOOTH : EDGES_CHORDS) || !is_of_edges(faults[r]);
        if (faults[r] && is_analytic(region) && last && (large || (flat && triangles > FEW_TRIANGLES))) return true;
    }
    return false;
}

// Faces only step down, so this ends.
Status build_checked_shell(BodyState *state) {
    Run *run = state->run;
    const Mesh *mesh = state->survey.mesh;
    const Scale scale = state->survey.scale;
    Regions *regions = &state->regions;
    Shell *shell = &state->product->shell;
    FaceStates states = {0};
    TriangleTree triangles = {0};
    add_face_states(run->arena, regions, &states);
    for (int round = 0;; round++) {
        Graph graph;
        build_graph(run, mesh, regions, &graph);
        build_shell(run, mesh, regions, states.at, &graph, scale, shell);
        shell->closed = state->body->closed;
        shell->cavity_of = state->body->cavity_of;
        finish_stage(state, STAGE_WIRE);
        const Draft draft = {mesh, regions, states.at, &graph, shell, &triangles};
        Fault *faults = NEW(run->arena, Fault, regions->list.count);
        TRY(check_regions(run, &draft, scale, &state->order->config->check, faults));
        const bool grave = loses_face(&draft, faults);
        state->broken = may_mend_scan(state) && mend_scan(state, places_of_faults(run->arena, &draft, faults), grave);
        state->lost = !state->broken && grave && (state->reworked || state->carvable);
        state->broken |= state->lost;
        if (state->broken) return STATUS_OK;
        bool done = false;
        TRY(finish_shell(state, &draft, round == 0, faults, &done));
        finish_stage(state, STAGE_CHECK);
        if (done) break;
        Refits rejects = {0};
        const bool again = step_down(run, &state->survey, faults, regions, states.at, &rejects);
        if (!again) TRY(check_shell(run, &draft, scale));
        // Triangles that fail cannot step down, and have kept the shell from its trial.
        if (!again && regions->placed) TRY(check_as_whole(run, &draft, scale, faults));
        EACH (face, shell->faces)
            face->invalid = faults[face->region] == FAULT_UNREADABLE || faults[face->region] == FAULT_OPEN_WIRE;
        finish_stage(state, STAGE_CHECK);
        state->broken = state->reworked && !again;
        if (!again) break;
        replace_rejects(run, &state->survey, &state->order->config->freeform, rejects, regions, &states);
        finish_stage(state, STAGE_FREEFORM);
    }
    warn_of_loose_edges(run, mesh, regions, states.at);
    return STATUS_OK;
}

Flaws own_crossings(BodyState *state) {
    const ArenaMark start = arena_mark(state->run->scratch);
    const Locator *locator = locator_build(state->run->scratch, &state->product->shell, 0);
    const Crossings crossings = find_crossings(state->run, locator, locator, state->body->precision);
    Flaws flaws = {0};
    EACH (crossing, crossings) PUSH(state->run->arena, flaws, crossing->at);
    arena_rewind(state->run->scratch, start);
    finish_stage(state, STAGE_CHECK);
    return flaws;
}
