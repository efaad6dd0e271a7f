#include "check/clearance.h"

#include "check/crossings.h"

// A gap of up to this many tolerances is the mesh's own rounding, which no simpler face would be free of.
static const double ROUNDING = 4;
// A sheet is probed this many times in each span, both ways. It folds where its normal turns back between two probes.
enum { PROBES_PER_SPAN = 3 };

static bool is_flat(const Face *face) { return face->surface.kind == SURFACE_PLANE; }

// Planes lie where the mesh does, so two that cross are the mesh's own fault. Of others the less sure one gives way.
static void blame_crossing(const Shell *shell, const Crossing *crossing, Fault *faults) {
    const Face *a = &shell->faces.at[crossing->face], *b = &shell->faces.at[crossing->other];
    const int rank[2] = {!is_flat(a) + surface_is_freeform(&a->surface),
                         !is_flat(b) + surface_is_freeform(&b->surface)};
    const Face *weaker = (rank[0] == rank[1] ? a->area < b->area : rank[0] > rank[1]) ? a : b;
    if (!is_flat(weaker)) faults[weaker->region] = FAULT_CROSSING;
}

// Readers look at all of the rectangle of parameters that holds a face.
static bool folds(Arena *scratch, const Outline *outline) {
    const Surface *surface = &outline->face->surface;
    const Vec3 low = outline->box.low, extent = sub(outline->box.high, low);
    const int rows = PROBES_PER_SPAN * surface->sheet->u.count, columns = PROBES_PER_SPAN * surface->sheet->v.count;
    Vec3 *normals = NEW(scratch, Vec3, columns + 1);
    for (int i = 0; i <= rows; i++)
        for (int j = 0; j <= columns; j++) {
            const Vec3 normal =
                surface_area_vector(surface, (Vec2){low.x + extent.x * i / rows, low.y + extent.y * j / columns});
            if (dot(normal, normals[j]) < 0 || (j && dot(normal, normals[j - 1]) < 0)) return true;
            normals[j] = normal;
        }
    return false;
}

// Whether an edge's gap takes in another edge: at its middle any, and at an end one that does not end there.
static bool is_crowded(const Locator *locator, const Edge *edge) {
    const Shell *shell = locator->shell;
    const Vec3 middle = curve_point(&edge->curve, edge_parameter(edge, 0.5));
    return reaches_edge(locator, middle, edge->tolerance, edge, -1) ||
           reaches_edge(locator, shell->vertices.at[edge->start].point, edge->tolerance, edge, edge->start) ||
           reaches_edge(locator, shell->vertices.at[edge->end].point, edge->tolerance, edge, edge->end);
}

void check_clearance(Arena *scratch, const Shell *shell, Scale scale, Fault *faults) {
    const Locator *locator = locator_build(scratch, shell, 0);
    const Crossings crossings = find_crossings(scratch, locator, locator, scale.tolerance);
    EACH (crossing, crossings) blame_crossing(shell, crossing, faults);
    for (int f = 0; f < shell->faces.count; f++)
        if (shell->faces.at[f].surface.kind == SURFACE_SPLINE && folds(scratch, &locator->outlines[f]))
            faults[shell->faces.at[f].region] = FAULT_FOLDED;
    EACH (edge, shell->edges) {
        if (edge->degenerate || edge->tolerance <= ROUNDING * scale.tolerance || !is_crowded(locator, edge)) continue;
        const int *sides = locator->sides[edge - shell->edges.at];
        const Face *a = &shell->faces.at[sides[0]], *b = &shell->faces.at[sides[1]];
        const bool free[2] = {surface_is_freeform(&a->surface), surface_is_freeform(&b->surface)};
        const Face *loose = (free[0] == free[1] ? a->gap > b->gap : free[0]) ? a : b;
        if (free[0] || free[1]) faults[loose->region] = FAULT_CROWDED;
    }
}
