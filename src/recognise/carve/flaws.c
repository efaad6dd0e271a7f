// What may be wrong with a carved solid although its faces meet.
#include "recognise/carve/carver.h"

// A corner may stand out from the scan by this many times `near`.
static const double SPIKE = 2;

// A border that leaves its surfaces or the scan, or at which the solid touches itself.
Flaws flaws_of_carving(Run *run, const Carver *c, const Mesh *mesh, const Regions *regions) {
    const ArenaMark start = arena_mark(run->scratch);
    Marks seen = marks_new(run->scratch, mesh->points.count);
    Points borders = {0};
    Flaws flaws = {0};
    for (int h = 0; h < mesh->corners.count; h++) {
        const int r = regions->of_triangle[h / 3];
        if (r == regions->of_triangle[mesh->twin[h] / 3]) continue;
        const Vec3 point = corner_point(mesh, h);
        if (surface_distance(&regions->list.at[r].surface, point) > c->lattice.neck) PUSH(run->arena, flaws, point);
        if (mark(&seen, edge_start(mesh, h))) PUSH(run->scratch, borders, point);
    }
    const PointTree tree = point_tree_build(run->scratch, borders.at, borders.count);
    EACH (point, borders) {
        Ints near = {0};
        point_tree_within(&tree, *point, c->lattice.neck / 2, run->scratch, &near);
        if (near.count > 1 || spike_length(c, *point) > SPIKE * c->near) PUSH(run->arena, flaws, *point);
    }
    arena_rewind(run->scratch, start);
    return flaws;
}
