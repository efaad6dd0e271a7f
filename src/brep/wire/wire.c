#include "base/parallel.h"
#include "brep/wire/builder.h"
#include "model/gaps.h"

// The least tolerance of an edge, as a share of the mesh's.
static const double LEAST_GAP = 0.25;

enum { FACES_PER_BATCH = 4 }; // for one thread

int add_vertex(Builder *b, Vec3 point) {
    PUSH(b->arena, b->shell->vertices, (Vertex){.point = point});
    return b->shell->vertices.count - 1;
}

int add_edge(Builder *b, Edge edge) {
    PUSH(b->arena, b->shell->edges, edge);
    PUSH(b->arena, b->links, (EdgeLink){.next = -1});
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

typedef struct {
    const Builder *b;
    Vec3 centre;
    double *volumes; // of each face
} Measures;

// The first piece is the gaps, and each other a batch of faces.
static Status measure_piece(Run *run, void *context, int piece) {
    (void)run;
    const Measures *m = context;
    Shell *shell = m->b->shell;
    if (piece == 0) {
        measure_gaps(shell, LEAST_GAP * m->b->scale.tolerance);
        measure_cusps(shell);
    }
    for (int f = max_int(piece - 1, 0) * FACES_PER_BATCH; f < min_int(piece * FACES_PER_BATCH, shell->faces.count); f++)
        m->volumes[f] = face_measure(shell, m->centre, &shell->faces.at[f]);
    return STATUS_OK;
}

void measure_shell(Run *run, const Builder *b) {
    const ArenaMark start = arena_mark(run->scratch);
    Shell *shell = b->shell;
    Measures m = {b, shell_centre(shell), NEW(run->scratch, double, shell->faces.count)};
    in_parallel(run, 2 + shell->faces.count / FACES_PER_BATCH, measure_piece, &m);
    shell->volume = 0;
    for (int f = 0; f < shell->faces.count; f++) shell->volume += m.volumes[f];
    arena_rewind(run->scratch, start);
}

typedef struct {
    const Builder *b;
    Domain *domains;
    Wire **wires; // for each region, those of its loops
} Mapping;

static Status map_region(Run *run, void *context, int r) {
    const Mapping *mapping = context;
    const Loops loops = mapping->b->graph->loops[r];
    Builder b = *mapping->b;
    b.arena = run->arena;
    b.scratch = run->scratch;
    start_at_zero(run->arena, &mapping->domains[r]);
    Wire *wires = mapping->wires[r];
    for (int i = 0; i < loops.count; i++) {
        wires[i] = loop_wire(&b, run->arena, r, &loops.at[i]);
        give_pcurves(&b, r, &mapping->domains[r], wires[i]);
    }
    return STATUS_OK;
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
    Mapping mapping = {&b, domains, NEW(scratch, Wire *, count)};
    for (int r = 0; r < count; r++) mapping.wires[r] = NEW(scratch, Wire, graph->loops[r].count);
    in_parallel(run, count, map_region, &mapping);
    for (int r = 0; r < count; r++) make_faces(&b, r, &domains[r], mapping.wires[r]);
    cover_piercings(&b);
    measure_shell(run, &b);
    arena_rewind(scratch, start);
}
