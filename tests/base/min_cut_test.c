#include "base/min_cut.h"
#include "base/vec.h"
#include "support/test.h"

enum { NODES = 9, COUPLINGS = 16, GRAPHS = 200 };

static int draw(unsigned *seed, int count) {
    *seed = *seed * 1103515245U + 12345U;
    return (int)(*seed >> 16) % count;
}

static double cost_of(unsigned inside, const double *costs, Couplings couplings) {
    double sum = 0;
    for (int v = 0; v < NODES; v++) sum += (inside >> v & 1) * costs[v];
    EACH (coupling, couplings) {
        const unsigned first = inside >> coupling->nodes[0] & 1, second = inside >> coupling->nodes[1] & 1;
        if (first != second) sum += coupling->costs[second];
    }
    return sum;
}

TEST(no_other_choice_is_cheaper_even_with_rewards) {
    unsigned seed = 1;
    for (int graph = 0; graph < GRAPHS; graph++) {
        double costs[NODES], least = INFINITY;
        Couplings couplings = {0};
        for (int v = 0; v < NODES; v++) costs[v] = draw(&seed, 21) - 10;
        for (int i = 0; i < COUPLINGS; i++) {
            const int from = draw(&seed, NODES), to = (from + 1 + draw(&seed, NODES - 1)) % NODES;
            const double forth = draw(&seed, 9) - 4, sum = draw(&seed, 7);
            PUSH(test_arena(), couplings, (Coupling){{from, to}, {forth, sum - forth}});
        }
        for (unsigned inside = 0; inside < 1U << NODES; inside++)
            least = lesser(least, cost_of(inside, costs, couplings));
        const bool *chosen = min_cut(test_arena(), costs, NODES, couplings);
        unsigned inside = 0;
        for (int v = 0; v < NODES; v++) inside |= (unsigned)chosen[v] << v;
        assert_near(cost_of(inside, costs, couplings), least, 1e-9);
    }
}
