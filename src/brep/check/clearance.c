#include "brep/check/clearance.h"

#include "brep/check/crossings.h"
#include "brep/step_down.h"

// A sheet is probed this many times in each span, both ways. It folds where its normal turns back between two probes.
enum { PROBES_PER_SPAN = 3 };
// A fold beside a face harms only a reader's check. It is worth so many splits.
enum { SPLITS_FOR_MARGIN = 1 };

static bool is_flat(const Face *face) { return face->surface.kind == SURFACE_PLANE; }

static bool may_split(const Draft *draft, const Face *face) {
    const Region *region = &draft->regions->list.at[face->region];
    const FaceState *state = &draft->states[face->region];
    return state->refits < SPLITS_FOR_MARGIN &&
           may_be_refitted(region, state, group_at(&draft->graph->triangles, face->region));
}

// Planes lie where the mesh does, so two that cross are the mesh's own fault. Of others the less sure one gives way.
static void blame_crossing(const Shell *shell, const Crossing *crossing, Fault *faults) {
    const Face *a = &shell->faces.at[crossing->face], *b = &shell->faces.at[crossing->other];
    const int rank[2] = {!is_flat(a) + surface_is_freeform(&a->surface),
                         !is_flat(b) + surface_is_freeform(&b->surface)};
    const Face *weaker = (rank[0] == rank[1] ? a->area < b->area : rank[0] > rank[1]) ? a : b;
    if (!is_flat(weaker)) faults[weaker->region] = FAULT_CROSSING;
}

// Readers look at all of the rectangle of parameters that holds a face.
static bool folds(Arena *scratch, const Outline *outline, bool margin_too) {
    const Surface *surface = &outline->face->surface;
    const Vec3 low = outline->box.low, extent = sub(outline->box.high, low);
    const int rows = PROBES_PER_SPAN * surface->sheet->u.count, columns = PROBES_PER_SPAN * surface->sheet->v.count;
    Vec3 *normals = NEW(scratch, Vec3, columns + 1);
    for (int i = 0; i <= rows; i++)
        for (int j = 0; j <= columns; j++) {
            const Vec2 at = {low.x + extent.x * i / rows, low.y + extent.y * j / columns};
            const Vec3 normal = surface_area_vector(surface, at);
            const bool turned = dot(normal, normals[j]) < 0 || (j && dot(normal, normals[j - 1]) < 0);
            if (turned && (margin_too || outline_holds(outline, at))) return true;
            normals[j] = normal;
        }
    return false;
}

void check_clearance(Arena *scratch, const Draft *draft, Scale scale, Fault *faults) {
    const Shell *shell = draft->shell;
    bool flat = true;
    EACH (face, shell->faces) flat &= is_flat(face);
    if (flat) return;
    const Locator *locator = locator_build(scratch, shell, 0);
    const Crossings crossings = find_crossings(scratch, locator, locator, scale.tolerance);
    EACH (crossing, crossings) blame_crossing(shell, crossing, faults);
    for (int f = 0; f < shell->faces.count; f++) {
        const Face *face = &shell->faces.at[f];
        if (face->surface.kind == SURFACE_SPLINE && folds(scratch, &locator->outlines[f], may_split(draft, face)))
            faults[face->region] = FAULT_FOLDED;
    }
}
