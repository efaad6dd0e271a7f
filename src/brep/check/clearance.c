#include "brep/check/clearance.h"

#include "brep/check/crossings.h"
#include "brep/step_down.h"

// A fold beside a face harms only a reader's check. It is worth so many splits.
enum { SPLITS_FOR_MARGIN = 1 };

static bool is_flat(const Face *face) { return face->surface.kind == SURFACE_PLANE; }

static bool may_split(const Draft *draft, const Face *face) {
    const Region *region = &draft->regions->list.at[face->region];
    const FaceState *state = &draft->states[face->region];
    return !draft->regions->rounded && state->refits < SPLITS_FOR_MARGIN &&
           may_be_refitted(draft->regions, region, state, group_at(&draft->graph->triangles, face->region));
}

// Planes lie where the mesh does, so two that cross are the mesh's own fault. Of others the less sure one gives way.
static void blame_crossing(const Shell *shell, const Crossing *crossing, Fault *faults) {
    const Face *a = &shell->faces.at[crossing->face], *b = &shell->faces.at[crossing->other];
    const int rank[2] = {!is_flat(a) + surface_is_freeform(&a->surface),
                         !is_flat(b) + surface_is_freeform(&b->surface)};
    const Face *weaker = (rank[0] == rank[1] ? a->area < b->area : rank[0] > rank[1]) ? a : b;
    if (!is_flat(weaker)) faults[weaker->region] = FAULT_CROSSING;
}

static bool is_in_face(const void *outline, Vec2 at) { return outline_holds(outline, at); }

void check_clearance(Run *run, const Draft *draft, Scale scale, Fault *faults) {
    Arena *scratch = run->scratch;
    const Shell *shell = draft->shell;
    bool flat = true;
    EACH (face, shell->faces) flat &= is_flat(face);
    if (flat) return;
    const Locator *locator = locator_build(scratch, shell, 0);
    const Crossings crossings = find_crossings(run, locator, locator, scale.tolerance);
    EACH (crossing, crossings) blame_crossing(shell, crossing, faults);
    for (int f = 0; f < shell->faces.count; f++) {
        const Face *face = &shell->faces.at[f];
        const Outline *outline = &locator->outlines[f];
        // Readers look at all of the rectangle of parameters that holds a face.
        if (face->surface.kind == SURFACE_SPLINE && sheet_folds(scratch, face->surface.sheet, outline->box,
                                                                may_split(draft, face) ? NULL : is_in_face, outline))
            faults[face->region] = FAULT_FOLDED;
    }
}
