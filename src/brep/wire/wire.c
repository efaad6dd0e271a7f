#include "brep/wire/builder.h"
#include "model/gaps.h"

// The least tolerance of an edge, as a share of the mesh's.
static const double LEAST_GAP = 0.25;

int add_vertex(Builder *b, Vec3 point) {
    PUSH(b->arena, b->shell->vertices, (Vertex){.point = point});
    return b->shell->vertices.count - 1;
}

int add_edge(Builder *b, Edge edge) {
    PUSH(b->arena, b->shell->edges, edge);
    PUSH(b->arena, b->links, (EdgeLink){-1, false});
    return b->shell->edges.count - 1;
}

static void reverse_from(Wire wire, int first) {
    for (int i = first, j = wire.count - 1; i <= j; i++, j--) {
        const Coedge a = wire.at[i], z = wire.at[j];
        wire.at[i] = (Coedge){.edge = z.edge, .forward = !z.forward};
        wire.at[j] = (Coedge){.edge = a.edge, .forward = !a.forward};
    }
}

Wire loop_wire(const Builder *b, Arena *arena, int region, const Loop *loop) {
    Wire wire = {0};
    EACH (use, *loop) {
        const int first = wire.count;
        for (int e = b->first_edge[use->chain]; e >= 0; e = b->links.at[e].next)
            PUSH(arena, wire, (Coedge){.edge = e, .forward = true});
        if (!use->forward) reverse_from(wire, first);
    }
    if (b->regions[region].reversed) reverse_from(wire, 0);
    return wire;
}

void measure_shell(const Builder *b) {
    measure_gaps(b->shell, LEAST_GAP * b->scale.tolerance);
    measure_cusps(b->shell);
    shell_measure(b->shell);
}

void build_shell(Run *run, const Mesh *mesh, const Regions *regions, const FaceState *states, const Graph *graph,
                 Scale scale, Shell *shell) {
    Arena *scratch = run->scratch;
    const ArenaMark start = arena_mark(scratch);
    const int count = regions->list.count;
    *shell = (Shell){0};
    RESERVE(run->arena, shell->vertices, graph->chains.count);
    RESERVE(run->arena, shell->edges, graph->chains.count + count);
    RESERVE(run->arena, shell->faces, count);
    Builder b = {.arena = run->arena,
                 .scratch = scratch,
                 .mesh = mesh,
                 .on_border = regions->on_border ? regions->on_border : mesh->points.at,
                 .regions = regions->list.at,
                 .states = states,
                 .graph = graph,
                 .scale = scale,
                 .most_sag = most_sag(regions, scale),
                 .placed = regions->placed,
                 .shell = shell,
                 .vertex_of = ints_filled(scratch, mesh->points.count, -1),
                 .first_edge = ints_filled(scratch, graph->chains.count, -1)};
    place_junctions(&b);
    make_edges(&b);
    settle_junctions(&b);
    for (int r = 0; r < count; r++) open_cusps(&b, r);
    Domain *domains = NEW(scratch, Domain, count);
    for (int r = 0; r < count; r++) domains[r] = choose_domain(&b, r);
    place_seams(&b, domains, count);
    b.visit = NEW(scratch, int, shell->vertices.count + 1);
    for (int r = 0; r < count; r++) {
        start_at_zero(run->arena, &domains[r]);
        make_faces(&b, r, &domains[r]);
    }
    cover_piercings(&b);
    measure_shell(&b);
    arena_rewind(scratch, start);
}
