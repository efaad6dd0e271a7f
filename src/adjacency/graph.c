#include "adjacency/graph.h"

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

void build_graph(Arena *arena, const Mesh *mesh, const Regions *regions, Graph *graph) {
    const int count = mesh->corners.count;
    Tracer t = {arena, mesh, regions->of_triangle, NEW(arena, int, mesh->points.count), NEW(arena, ChainUse, count)};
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
    Marks seen = marks_new(arena, count);
    for (int h = 0; h < count; h++)
        if (is_border(&t, h) && !marked(&seen, h))
            PUSH(arena, graph->loops[regions->of_triangle[h / 3]], trace_loop(&t, h, &seen));
}
