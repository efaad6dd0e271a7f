#include "model/gaps.h"

enum { GAP_PROBES = 3 }; // for each step of an edge
// OpenCASCADE checks an edge in this many equal steps. The probes include its points.
enum { CHECKED_STEPS = 22 };
// The widest gap lies between two probes, and is a little wider than any that they find.
static const double GAP_MARGIN = 1.2;

static void widen(double *tolerance, double gap) {
    *tolerance = isnan(gap) ? INFINITY : greater(*tolerance, GAP_MARGIN * gap);
}

static void measure_use(Shell *shell, Face *face, const Coedge *use) {
    Edge *edge = &shell->edges.at[use->edge];
    const bool flat = face->surface.kind == SURFACE_PLANE;
    int steps =
        flat && edge->curve.kind == CURVE_LINE ? 1 : GAP_PROBES * (edge_steps(edge) + use->pcurve.basis.count + 1);
    if (steps > 1) steps += CHECKED_STEPS - steps % CHECKED_STEPS;
    for (int i = 0; i <= steps; i++) {
        const double share = (double)i / steps;
        const Vec3 on_face = surface_point(&face->surface, coedge_parameters(shell, &face->surface, use, share));
        Vertex *vertex = &shell->vertices.at[i ? coedge_end(shell, use) : coedge_start(shell, use)];
        const Vec3 on_edge = edge->degenerate
                                 ? vertex->point
                                 : curve_point(&edge->curve, edge_parameter(edge, use->forward ? share : 1 - share));
        widen(&edge->tolerance, distance(on_face, on_edge));
        const double gap = greater(distance(on_face, on_edge), i % steps ? 0 : distance(vertex->point, on_face));
        face->gap = isnan(gap) ? INFINITY : greater(face->gap, gap);
        if (i == 0 || i == steps)
            widen(&vertex->tolerance, greater(distance(vertex->point, on_face), distance(vertex->point, on_edge)));
    }
}

void measure_gaps(Shell *shell, double least) {
    EACH (edge, shell->edges) edge->tolerance = least;
    EACH (vertex, shell->vertices) vertex->tolerance = 0;
    EACH (face, shell->faces) face->gap = 0;
    EACH (face, shell->faces)
        EACH (wire, face->wires)
            EACH (use, *wire) measure_use(shell, face, use);
    EACH (edge, shell->edges) {
        Vertex *start = &shell->vertices.at[edge->start], *end = &shell->vertices.at[edge->end];
        start->tolerance = greater(start->tolerance, edge->tolerance);
        end->tolerance = greater(end->tolerance, edge->tolerance);
    }
}
