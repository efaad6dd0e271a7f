#include "regions/adjacency/graph.h"

typedef struct {
    Arena *arena;
    const Mesh *mesh;
    const int *region_of;
    int *borders_at; // for each vertex, how many border edges meet there
    ChainUse *use;   // for each half-edge of a border; `chain` is -1 until it is traced
} Tracer;

static int region_across(const Tracer *t, int h) {
    return t->mesh->twin[h] < 0 ? -1 : t->region_of[t->mesh->twin[h] / 3];
}
static bool is_border(const Tracer *t, int h) { return region_across(t, h) != t->region_of[h / 3]; }
static bool is_junction(const Tracer *t, int v) { return t->borders_at[v] != 2; }

static int next_border(const Tracer *t, int h) {
    h = next_edge(h);
    while (!is_border(t, h)) h = next_edge(t->mesh->twin[h]);
    return h;
}

static void trace_chain(Tracer *t, int first, Graph *graph) {
    const Mesh *mesh = t->mesh;
    Chain chain = {t->region_of[first / 3], region_across(t, first), {0}, !is_junction(t, edge_start(mesh, first))};
    PUSH(t->arena, chain.vertices, edge_start(mesh, first));
    for (int h = first;; h = next_border(t, h)) {
        t->use[h] = (ChainUse){graph->chains.count, true};
        if (mesh->twin[h] >= 0) t->use[mesh->twin[h]] = (ChainUse){graph->chains.count, false};
        PUSH(t->arena, chain.vertices, edge_end(mesh, h));
        if (is_junction(t, edge_end(mesh, h)) || edge_end(mesh, h) == chain.vertices.at[0]) break;
    }
    PUSH(t->arena, graph->chains, chain);
}

static Loop trace_loop(const Tracer *t, int first, Marks *seen) {
    Loop loop = {0};
    for (int h = first; mark(seen, h); h = next_border(t, h))
        if (is_junction(t, edge_start(t->mesh, h))) PUSH(t->arena, loop, t->use[h]);
    if (!loop.count) PUSH(t->arena, loop, t->use[first]);
    return loop;
}

static bool has_no_length(const Mesh *mesh, const Chain *chain) {
    EACH (v, chain->vertices)
        if (distance(mesh->points.at[*v], mesh->points.at[chain->vertices.at[0]]) > 0) return false;
    return !chain->ring;
}

// A scan has three regions at every junction. Where more faces meet, a chain between two has shrunk to a point.
static void contract_chains(Arena *scratch, const Mesh *mesh, int regions, Graph *graph) {
    int *same = sets_new(scratch, mesh->points.count), *number = NEW(scratch, int, graph->chains.count), kept = 0;
    for (int c = 0; c < graph->chains.count; c++) {
        const Chain chain = graph->chains.at[c];
        number[c] = has_no_length(mesh, &chain) ? -1 : kept++;
        if (number[c] < 0)
            sets_join(same, chain.vertices.at[0], chain.vertices.at[chain.vertices.count - 1]);
        else
            graph->chains.at[number[c]] = chain;
    }
    graph->chains.count = kept;
    EACH (chain, graph->chains)
        EACH (v, chain->vertices) *v = sets_root(same, *v);
    for (int r = 0; r < regions; r++) {
        int loops = 0;
        EACH (loop, graph->loops[r]) {
            kept = 0;
            EACH (use, *loop)
                if (number[use->chain] >= 0) loop->at[kept++] = (ChainUse){number[use->chain], use->forward};
            if (kept) graph->loops[r].at[loops++] = (Loop){loop->at, kept, kept};
        }
        graph->loops[r].count = loops;
    }
}

double chain_length(const Mesh *mesh, const Chain *chain) {
    double length = 0;
    for (int i = 1; i < chain->vertices.count; i++)
        length += distance(mesh->points.at[chain->vertices.at[i - 1]], mesh->points.at[chain->vertices.at[i]]);
    return length;
}

void build_graph(Run *run, const Mesh *mesh, const Regions *regions, Graph *graph) {
    Arena *arena = run->arena, *scratch = run->scratch;
    const ArenaMark start = arena_mark(scratch);
    const int count = mesh->corners.count;
    Tracer t = {arena, mesh, regions->of_triangle, NEW(scratch, int, mesh->points.count),
                NEW(scratch, ChainUse, count)};
    *graph = (Graph){.loops = NEW(arena, Loops, regions->list.count),
                     .triangles = groups_by_key(arena, regions->of_triangle, count / 3, regions->list.count)};
    for (int h = 0; h < count; h++) {
        t.use[h].chain = -1;
        if (!is_border(&t, h)) continue;
        t.borders_at[edge_start(mesh, h)]++;
        if (mesh->twin[h] < 0) t.borders_at[edge_end(mesh, h)]++;
    }
    for (int rings = 0; rings < 2; rings++)
        for (int h = 0; h < count; h++)
            if (is_border(&t, h) && t.use[h].chain < 0 && (rings || is_junction(&t, edge_start(mesh, h))))
                trace_chain(&t, h, graph);
    Marks seen = marks_new(scratch, count);
    for (int h = 0; h < count; h++)
        if (is_border(&t, h) && !marked(&seen, h))
            PUSH(arena, graph->loops[regions->of_triangle[h / 3]], trace_loop(&t, h, &seen));
    contract_chains(scratch, mesh, regions->list.count, graph);
    arena_rewind(scratch, start);
}
