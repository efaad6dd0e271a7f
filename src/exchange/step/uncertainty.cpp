#include "exchange/step/uncertainty.hpp"

namespace {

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
    constexpr double LEAST_GAP = 1e-7;  // millimetres: OpenCASCADE tells no nearer points apart
    std::vector<double> gaps(model.shells.count), shortest(model.shells.count, INFINITY);
    double widest = 0;
    for (int s = 0; s < model.shells.count; s++) {
        const Shell &shell = model.shells.at[s];
        const int body = shell.cavity_of < 0 ? s : shell.cavity_of;
        gaps[body] = greater(gaps[body], greater(LEAST_GAP, shell_read_gap(&shell)));
        shortest[body] = lesser(shortest[body], shortest_edge(shell));
        widest = greater(widest, gaps[body]);
    }
    for (int s = 0; s < model.shells.count; s++) gaps[s] = greater(gaps[s], lesser(widest, EDGE_SHARE * shortest[s]));
    return gaps;
}
