#include "exchange/step/uncertainty.hpp"

namespace {

// A file does not say where on its curve an edge ends. On a conic a reader solves for that from the vertex's
// coordinates, which on a steep arm gives a point many times as far away as the nearest.
double conic_gap(const Curve &c, Vec3 vertex) {
    const auto gap_at = [&](double t) { return distance(curve_point(&c, t), vertex); };
    const Vec3 local = frame_local(&c.frame, vertex);
    switch (c.kind) {
    case CURVE_ELLIPSE: return gap_at(atan2(local.y * c.major, local.x * c.minor));
    case CURVE_HYPERBOLA: return gap_at(asinh(local.y / c.minor));
    case CURVE_PARABOLA: return gap_at(local.y);
    case CURVE_LINE:
    case CURVE_CIRCLE:
    case CURVE_SPLINE: break;
    }
    return 0;
}

double widest_gap(const Shell &shell) {
    constexpr double MARGIN = 1.01;    // for the reader's rounding
    constexpr double LEAST_GAP = 1e-7; // millimetres: OpenCASCADE tells no nearer points apart
    double gap = LEAST_GAP;
    EACH (edge, shell.edges)
        for (const int v : {edge->start, edge->end}) {
            const Vertex &vertex = shell.vertices.at[v];
            gap = greater(gap, greater(vertex.tolerance, MARGIN * conic_gap(edge->curve, vertex.point)));
        }
    return gap;
}

double shortest_edge(const Shell &shell) {
    double shortest = INFINITY;
    EACH (edge, shell.edges)
        if (edge->start != edge->end)
            shortest =
                lesser(shortest, distance(shell.vertices.at[edge->start].point, shell.vertices.at[edge->end].point));
    return shortest;
}

} // namespace

// Some readers take one body's uncertainty for the whole file, so all declare the widest gap of any. But a reader drops
// an edge that is shorter than that, and may ruin a face by it. So a body with such edges declares less, down to its
// own.
std::vector<double> uncertainties_of(const Model &model) {
    constexpr double EDGE_SHARE = 0.25; // the balls of that size around an edge's ends leave half of it free
    std::vector<double> gaps(model.shells.count), shortest(model.shells.count, INFINITY);
    double widest = 0;
    for (int s = 0; s < model.shells.count; s++) {
        const Shell &shell = model.shells.at[s];
        const int body = shell.cavity_of < 0 ? s : shell.cavity_of;
        gaps[body] = greater(gaps[body], widest_gap(shell));
        shortest[body] = lesser(shortest[body], shortest_edge(shell));
        widest = greater(widest, gaps[body]);
    }
    for (int s = 0; s < model.shells.count; s++) gaps[s] = greater(gaps[s], lesser(widest, EDGE_SHARE * shortest[s]));
    return gaps;
}
