#include "wire/builder.h"

// The least tolerance of an edge, as a share of the mesh's.
static const double LEAST_GAP = 0.25;

// A sheet is held to this many points for each step of an edge, and to one more for each such share of the size.
enum { SEAT_PROBES = 4 };
static const double SEAT_SPACING = 5e-4;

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

static Surface seated_on_edges(Builder *b, int region, double accuracy) {
    Surface known = b->regions[region].surface;
    known.sheet = b->regions[region].seated;
    if (b->regions[region].passed && known.sheet) return known;
    const ArenaMark start = arena_mark(b->scratch);

    Points points = {0};
    EACH (loop, b->graph->loops[region]) {
        const Wire wire = loop_wire(b, b->scratch, region, loop);
        EACH (use, wire) {
            const Edge *edge = &b->shell->edges.at[use->edge];
            const double length =
                norm(curve_derivative(&edge->curve, edge_parameter(edge, 0.5))) * (edge->last - edge->first);
            const int steps =
                SEAT_PROBES * edge_steps(edge) + (int)lesser(length / (SEAT_SPACING * b->scale.size), 1 / SEAT_SPACING);
            for (int i = 0; i <= steps; i++)
                PUSH(b->scratch, points, curve_point(&edge->curve, edge_parameter(edge, (double)i / steps)));
        }
    }
    Marks seen = marks_new(b->scratch, b->mesh->points.count);
    EACH (t, group_at(&b->graph->triangles, region))
        for (int h = 3 * *t; h < 3 * *t + 3; h++)
            if (mark(&seen, edge_start(b->mesh, h))) PUSH(b->scratch, points, corner_point(b->mesh, h));
    const Surface seated = seated_surface(b->arena, b->scratch, &b->regions[region].surface, points, accuracy);
    arena_rewind(b->scratch, start);
    return seated;
}

static double deviation_of(const Builder *b, int region, const Surface *surface) {
    double largest = 0;
    EACH (t, group_at(&b->graph->triangles, region))
        for (int h = 3 * *t; h < 3 * *t + 3; h++)
            largest = greater(largest, surface_distance(surface, corner_point(b->mesh, h)));
    return largest;
}

void build_shell(Arena *arena, Arena *scratch, const Mesh *mesh, const Regions *regions, const Graph *graph,
                 Scale scale, Shell *shell) {
    const ArenaMark start = arena_mark(scratch);
    const int count = regions->list.count;
    *shell = (Shell){0};
    Builder b = {.arena = arena,
                 .scratch = scratch,
                 .mesh = mesh,
                 .regions = regions->list.at,
                 .graph = graph,
                 .scale = scale,
                 .most_sag = most_sag(regions, scale),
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
        const int first = shell->faces.count;
        start_at_zero(&domains[r]);
        if (can_be_seated(&domains[r].surface)) domains[r].surface = seated_on_edges(&b, r, regions->accuracy);
        make_faces(&b, r, &domains[r]);
        const double deviation = deviation_of(
            &b, r, can_be_seated(&domains[r].surface) ? &domains[r].surface : &regions->list.at[r].surface);
        for (int f = first; f < shell->faces.count; f++) shell->faces.at[f].deviation = deviation;
    }
    measure_gaps(shell, LEAST_GAP * scale.tolerance);
    measure_cusps(shell);
    shell_measure(shell);
    arena_rewind(scratch, start);
}
