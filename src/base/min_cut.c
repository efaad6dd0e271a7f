// By the greatest flow, which is pushed downhill from node to node (Goldberg and Tarjan 1988). It runs from the nodes
// that would rather be outside to those that would rather be inside.
#include "base/min_cut.h"

#include "base/vec.h"

// The heights are measured anew after this share of the nodes have been lifted.
static const double LIFTS = 0.5;

typedef struct {
    int head, back; // the arc that runs the other way
    double room;
} Arc;

typedef struct {
    int count;
    double *excess; // negative for a demand
    Arc *arcs;
    const int *first; // of each node's arcs
    int *height;      // no more than its steps from a demand; `count` if it reaches none
    int *queue, start, length;
    int lifts;
} Network;

static void enqueue(Network *n, int v) { n->queue[(n->start + n->length++) % n->count] = v; }

// Leaves in the queue the nodes that can still get rid of their excess.
static void measure_heights(Network *n) {
    n->start = n->length = n->lifts = 0;
    for (int v = 0; v < n->count; v++) {
        n->height[v] = n->excess[v] < 0 ? 0 : n->count;
        if (!n->height[v]) enqueue(n, v);
    }
    for (int i = 0; i < n->length; i++)
        for (const Arc *arc = n->arcs + n->first[n->queue[i]]; arc < n->arcs + n->first[n->queue[i] + 1]; arc++) {
            if (n->height[arc->head] < n->count || !(n->arcs[arc->back].room > 0)) continue;
            n->height[arc->head] = n->height[n->queue[i]] + 1;
            n->queue[n->length++] = arc->head;
        }
    const int reached = n->length;
    n->length = 0;
    for (int i = 0; i < reached; i++)
        if (n->excess[n->queue[i]] > 0) enqueue(n, n->queue[i]);
}

static void discharge(Network *n, int v) {
    while (n->excess[v] > 0 && n->height[v] < n->count) {
        int lowest = n->count - 1;
        for (Arc *arc = n->arcs + n->first[v]; arc < n->arcs + n->first[v + 1] && n->excess[v] > 0; arc++) {
            if (!(arc->room > 0)) continue;
            if (n->height[arc->head] >= n->height[v]) {
                lowest = min_int(lowest, n->height[arc->head]);
                continue;
            }
            const double flow = lesser(n->excess[v], arc->room), before = n->excess[arc->head];
            arc->room -= flow;
            n->arcs[arc->back].room += flow;
            n->excess[v] -= flow;
            n->excess[arc->head] += flow;
            if (before <= 0 && n->excess[arc->head] > 0) enqueue(n, arc->head);
        }
        if (n->excess[v] > 0) n->height[v] = lowest + 1;
        n->lifts += n->excess[v] > 0;
    }
}

// A negative cost is a flow that has been sent already.
static void add_arcs(Network *n, const Coupling *coupling, int *next) {
    const int at[2] = {next[coupling->nodes[0]]++, next[coupling->nodes[1]]++};
    const double sent = lesser(coupling->costs[0], 0) - lesser(coupling->costs[1], 0);
    n->arcs[at[1]] = (Arc){coupling->nodes[0], at[0], greater(coupling->costs[0] - sent, 0)};
    n->arcs[at[0]] = (Arc){coupling->nodes[1], at[1], greater(coupling->costs[1] + sent, 0)};
    n->excess[coupling->nodes[0]] += sent;
    n->excess[coupling->nodes[1]] -= sent;
}

bool *min_cut(Arena *arena, const double *costs, int count, Couplings couplings) {
    bool *inside = NEW(arena, bool, count);
    const ArenaMark start = arena_mark(arena);
    int *first = NEW(arena, int, count + 1);
    for (int end = 0; end < 2 * couplings.count; end++) first[couplings.at[end / 2].nodes[end % 2] + 1]++;
    for (int v = 0; v < count; v++) first[v + 1] += first[v];
    Network n = {count, COPY(arena, costs, count), NEW(arena, Arc, 2 * couplings.count),
                 first, NEW(arena, int, count),    .queue = NEW(arena, int, count)};
    int *next = COPY(arena, first, count);
    EACH (coupling, couplings) add_arcs(&n, coupling, next);
    for (measure_heights(&n); n.length; measure_heights(&n))
        while (n.length && n.lifts <= LIFTS * count) {
            const int v = n.queue[n.start];
            n.start = (n.start + 1) % count;
            n.length--;
            discharge(&n, v);
        }
    for (int v = 0; v < count; v++) inside[v] = n.height[v] < count;
    arena_rewind(arena, start);
    return inside;
}
