#include "model/gaps.h"

enum { LEAST_PROBES = 46, PROBES_PER_STEP = 2 };

// The largest gap may lie between two probes.
static const double MARGIN = 1.25;

static Vec3 edge_point(const Shell *shell, const Edge *edge, double share) {
    return edge->degenerate ? shell->vertices.at[edge->start].point
                            : curve_point(&edge->curve, edge_parameter(edge, share));
}

static void reach_to(Vertex *vertex, Vec3 point) {
    vertex->tolerance = greater(vertex->tolerance, MARGIN * distance(vertex->point, point));
}

static double coedge_gap(Shell *shell, const Surface *surface, const Coedge *use) {
    const Edge *edge = &shell->edges.at[use->edge];
    const int probes = max_int(LEAST_PROBES, PROBES_PER_STEP * max_int(edge_steps(edge), use->trace.basis.count));
    double gap = 0;
    for (int i = 0; i <= probes; i++) {
        const double share = (double)i / probes;
        const Vec3 on_face = surface_point(surface, coedge_parameters(shell, surface, use, share));
        gap = greater(gap, distance(on_face, edge_point(shell, edge, use->forward ? share : 1 - share)));
        if (i == 0) reach_to(&shell->vertices.at[coedge_start(shell, use)], on_face);
        if (i == probes) reach_to(&shell->vertices.at[coedge_end(shell, use)], on_face);
    }
    return gap;
}

void shell_measure_gaps(Shell *shell) {
    EACH (vertex, shell->vertices) vertex->tolerance = 0;
    EACH (edge, shell->edges) edge->tolerance = 0;
    EACH (face, shell->faces) {
        face->gap = 0;
        EACH (wire, face->wires)
            EACH (use, *wire) {
                const double gap = coedge_gap(shell, &face->surface, use);
                Edge *edge = &shell->edges.at[use->edge];
                edge->tolerance = greater(edge->tolerance, MARGIN * gap);
                face->gap = greater(face->gap, gap);
            }
    }
    EACH (edge, shell->edges)
        for (int end = 0; end < 2; end++) {
            Vertex *vertex = &shell->vertices.at[end ? edge->end : edge->start];
            reach_to(vertex, edge_point(shell, edge, end));
            vertex->tolerance = greater(vertex->tolerance, edge->tolerance);
        }
}
