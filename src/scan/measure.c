#include "scan/scan.h"

// A point is astray beyond this many tolerances and spacings: a rounded edge takes off less.
static const double TOLERANCES = 2, SPACINGS = 1.5;

// A point beside a sharp edge may have the label of the other side, so it counts as near as any face around it is.
static void measure_points(const Body *body, const Mesh *ideal, const Regions *regions, double *off) {
    for (int v = 0; v < body->measured; v++) off[v] = INFINITY;
    for (int h = 0; h < ideal->corners.count; h++) {
        const int v = edge_start(ideal, h), own = regions->of_triangle[h / 3];
        if (v >= body->measured) continue;
        const Vec3 point = body->mesh.points.at[v];
        if (off[v] == INFINITY) off[v] = surface_distance(&regions->list.at[own].surface, point);
        const int beyond = ideal->twin[next_edge(h)] < 0 ? own : regions->of_triangle[ideal->twin[next_edge(h)] / 3];
        if (beyond != own) off[v] = lesser(off[v], surface_distance(&regions->list.at[beyond].surface, point));
    }
}

void measure_scan(Run *run, const Body *body, const Mesh *ideal, const Regions *regions, Shell *shell) {
    const ArenaMark start = arena_mark(run->scratch);
    double *off = NEW(run->scratch, double, body->measured),
           *deviations = NEW(run->scratch, double, regions->list.count);
    measure_points(body, ideal, regions, off);
    int worst = -1;
    for (int h = 0; h < ideal->corners.count; h++) {
        const int v = edge_start(ideal, h), r = regions->of_triangle[h / 3];
        if (v >= body->measured) continue;
        deviations[r] = greater(deviations[r], off[v]);
        if (worst < 0 || off[v] > off[worst]) worst = v;
    }
    EACH (face, shell->faces) face->deviation = deviations[face->region];
    const Grain grain = body->grain;
    if (worst >= 0 && off[worst] > TOLERANCES * NOISES_PER_TOLERANCE * grain.noise + SPACINGS * grain.spacing) {
        const Vec3 at = body->mesh.points.at[worst];
        WARN(run, "the scan lies %.2g mm from the result at %.4g,%.4g,%.4g, which is more than its noise", off[worst],
             at.x, at.y, at.z);
    }
    arena_rewind(run->scratch, start);
}
