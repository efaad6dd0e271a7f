#include "kernel/uncertainty.hpp"

#include "kernel/shim.hpp"

#include <ElCLib.hxx>
#include <Precision.hxx>

namespace {

// A file does not say where on its curve an edge ends. On a conic a reader solves for that from the vertex's
// coordinates, which on a steep arm gives a point many times as far away as the nearest.
double conic_gap(const Curve &c, Vec3 vertex) {
    const auto gap_at = [&](double t) { return distance(curve_point(&c, t), vertex); };
    switch (c.kind) {
    case CURVE_ELLIPSE: return gap_at(ElCLib::EllipseParameter(axes(c.frame), c.major, c.minor, point(vertex)));
    case CURVE_HYPERBOLA: return gap_at(ElCLib::HyperbolaParameter(axes(c.frame), c.major, c.minor, point(vertex)));
    case CURVE_PARABOLA: return gap_at(ElCLib::ParabolaParameter(axes(c.frame), point(vertex)));
    case CURVE_LINE:
    case CURVE_CIRCLE:
    case CURVE_SPLINE: break;
    }
    return 0;
}

} // namespace

double uncertainty_of(const Shell &shell) {
    constexpr double MARGIN = 1.01; // for the reader's rounding
    double gap = Precision::Confusion();
    EACH (edge, shell.edges)
        for (const int v : {edge->start, edge->end}) {
            const Vertex &vertex = shell.vertices.at[v];
            gap = greater(gap, greater(vertex.tolerance, MARGIN * conic_gap(edge->curve, vertex.point)));
        }
    return gap;
}
