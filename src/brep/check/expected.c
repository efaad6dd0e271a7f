#include "brep/check/expected.h"

#include "base/parallel.h"

// An edge lies no farther from a step of its chain than this share of that step: a third of a circle, and more.
static const double EDGE_BULGE = 0.45;
// No facet lies farther from its face than this share of its own length.
static const double FACE_BULGE = 0.3;
enum { REGIONS_PER_BATCH = 4 }; // for one thread

// Where the borders of a mesh were moved, triangles beside them may lie folded under others.
static bool faces_inwards(const Mesh *mesh, const Region *region, int t) {
    const Vec3 normal = surface_foot(&region->surface, triangle_centre(mesh, t)).normal;
    return (dot(normal, triangle_vector(mesh, t)) < 0) != region->reversed;
}

static Expected expect(const Draft *draft, int r) {
    const Mesh *mesh = draft->mesh;
    const Region *region = &draft->regions->list.at[r];
    Expected expected = {.known = true};
    EACH (t, group_at(&draft->graph->triangles, r)) {
        const bool folded = draft->regions->placed && is_analytic(region) && faces_inwards(mesh, region, *t);
        expected.area += (folded ? -1 : 1) * triangle_area(mesh, *t);
        if (region->surface.kind == SURFACE_PLANE) continue;
        const int h = longest_edge(mesh, *t);
        const Vec3 middle = edge_midpoint(mesh, h);
        const double sag = greater(surface_distance(&region->surface, middle),
                                   surface_distance(&region->surface, triangle_centre(mesh, *t)));
        expected.sag = greater(expected.sag, sag);
        expected.bulges |= !(draft->regions->rounded && is_analytic(region)) &&
                           !(sag <= FACE_BULGE * edge_length(mesh, h) + region->tolerance);
    }
    EACH (loop, draft->graph->loops[r])
        EACH (use, *loop) {
            const Ints chain = draft->graph->chains.at[use->chain].vertices;
            for (int i = 1; i < chain.count; i++) {
                const double step = distance(mesh->points.at[chain.at[i - 1]], mesh->points.at[chain.at[i]]);
                expected.edge_slack += step * (EDGE_BULGE * step / 2 + 4 * region->tolerance);
            }
        }
    return expected;
}

static Status expect_batch(Run *run, void *context, int batch) {
    (void)run;
    const Draft *draft = context;
    for (int r = batch * REGIONS_PER_BATCH; r < min_int((batch + 1) * REGIONS_PER_BATCH, draft->regions->list.count);
         r++)
        if (!draft->states[r].expected.known) draft->states[r].expected = expect(draft, r);
    return STATUS_OK;
}

void note_expected(Run *run, const Draft *draft) {
    in_parallel(run, 1 + draft->regions->list.count / REGIONS_PER_BATCH, expect_batch, (void *)draft);
}
