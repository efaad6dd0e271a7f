// A seam is a curve of constant u or v. It is put where it adds the fewest vertices, and keeps whole circles whole.
#include "brep/wire/builder.h"

// A seam is tried through about so many vertices, and at so many angles that are spread evenly.
enum { VERTEX_CANDIDATES = 24, EVEN_CANDIDATES = 24 };
enum { BISECTIONS = 50 }; // which find a crossing to within rounding

// What it costs to cross a wire without a new vertex: by moving that of a circle, or at one that is there.
static const double MOVE = 1, AT_VERTEX = 1;
// And with a new one: inside an edge, or inside a whole circle, which a designer would rather have in one piece.
static const double SPLIT = 3, SPLIT_CIRCLE = 5.5;
// Grazing a wire, or passing a vertex within NEAR radians, leaves slivers.
static const double GRAZE = 100, NEAR = 0.02;
// The way in which an edge leaves a probe is taken over this share of the step to the next.
static const double HOOK_REACH = 0.02;

// A point of a wire. The last of an edge is the first of the next.
typedef struct {
    int edge;
    double t, t_next; // on the edge, up to the next probe
    double angle;     // NAN at a pole
    double slack;     // radians
    bool vertex;      // one that cannot be moved
    bool hooked;      // next to a vertex, the angle turns back before the next probe
} Probe;

typedef LIST(Probe) Probes;
typedef LIST(Probes) Outline;

static double angle_of(const Domain *domain, Vec3 point, int direction) {
    return parameter(surface_parameters(&domain->surface, point), direction);
}

static double length_per_radian(const Surface *surface, int direction, Vec3 point) {
    if (is_closed_sheet(surface)) return norm(sheet_at(surface->sheet, surface_parameters(surface, point)).du);
    return direction ? surface->tube : axis_distance(&surface->frame, point);
}

static bool turns_back(const Domain *domain, int direction, const Edge *edge, double share, double step) {
    const double along[4] = {0, HOOK_REACH, 1 - HOOK_REACH, 1};
    double angle[4];
    for (int i = 0; i < 4; i++)
        angle[i] =
            angle_of(domain, curve_point(&edge->curve, edge_parameter(edge, share + along[i] * step)), direction);
    return remainder(angle[1] - angle[0], TURN) * remainder(angle[3] - angle[2], TURN) < 0;
}

static Probes probe_wire(Builder *b, const Domain *domain, int direction, Wire wire) {
    Probes probes = {0};
    EACH (use, wire) {
        const Edge *edge = &b->shell->edges.at[use->edge];
        for (int i = 0, steps = 2 * edge_steps(edge); i < steps; i++) {
            const double share = (double)(use->forward ? i : steps - i) / steps,
                         step = (use->forward ? 1.0 : -1.0) / steps;
            const Vec3 point = curve_point(&edge->curve, edge_parameter(edge, share));
            const double radius = length_per_radian(&domain->surface, direction, point);
            PUSH(b->scratch, probes,
                 (Probe){.edge = use->edge,
                         .t = edge_parameter(edge, share),
                         .t_next = edge_parameter(edge, share + step),
                         .angle = pole_near(domain, point) ? NAN : angle_of(domain, point, direction),
                         .slack = domain->slack / radius,
                         .vertex = i == 0 && !b->links.at[use->edge].movable,
                         .hooked = (i == 0 || i == steps - 1) && turns_back(domain, direction, edge, share, step)});
        }
    }
    return probes;
}

static double offset(const Probes *probes, int i, double seam) {
    return remainder(probes->at[(i + probes->count) % probes->count].angle - seam, TURN);
}

static bool is_on_seam(const Probes *probes, int i, double seam) {
    const Probe *probe = &probes->at[i % probes->count];
    return probe->vertex && fabs(offset(probes, i, seam)) <= probe->slack;
}

// Whether the seam passes between a probe and the next, and not through a vertex.
static bool crosses_after(const Probes *probes, int i, double seam) {
    const double here = offset(probes, i, seam), next = offset(probes, i + 1, seam);
    return (here < 0) != (next < 0) && fabs(next - here) < PI && !is_on_seam(probes, i, seam) &&
           !is_on_seam(probes, i + 1, seam);
}

static double wire_cost(const Builder *b, const Probes *probes, double seam) {
    double cost = 0;
    for (int i = 0; i < probes->count; i++) {
        const Probe *probe = &probes->at[i];
        const double before = offset(probes, i - 1, seam), here = offset(probes, i, seam),
                     after = offset(probes, i + 1, seam);
        if (fabs(here) < NEAR) {
            const bool hooked = probe->hooked || probes->at[(i + probes->count - 1) % probes->count].hooked;
            const bool passes = before * after < 0 && !hooked && lesser(fabs(before), fabs(after)) > 2 * probe->slack;
            if (is_on_seam(probes, i, seam))
                cost += passes ? AT_VERTEX : GRAZE;
            else if (probe->vertex || (here - before) * (after - here) <= 0)
                cost += GRAZE * (1 - fabs(here) / NEAR);
        }
        if (!crosses_after(probes, i, seam)) continue;
        const Edge *edge = &b->shell->edges.at[probe->edge];
        const bool whole_circle = edge->start == edge->end && edge->curve.kind == CURVE_CIRCLE;
        cost += b->links.at[probe->edge].movable ? MOVE : whole_circle ? SPLIT_CIRCLE : SPLIT;
    }
    return cost;
}

static double cheapest_seam(Builder *b, Outline outline) {
    LIST(double) candidates = {0};
    PUSH(b->scratch, candidates, 0);
    EACH (probes, outline) {
        int taken = 0;
        EACH (probe, *probes)
            if (probe->vertex && !isnan(probe->angle) && taken++ <= VERTEX_CANDIDATES / outline.count &&
                candidates.count <= 2 * VERTEX_CANDIDATES)
                PUSH(b->scratch, candidates, probe->angle);
    }
    for (int i = 1; i < EVEN_CANDIDATES; i++) // a little off the round angles, where a design has its vertices
        PUSH(b->scratch, candidates, (i + i / (EVEN_CANDIDATES + 1.0)) * TURN / (EVEN_CANDIDATES + 1));
    double best = 0, least = INFINITY;
    EACH (seam, candidates) {
        double cost = 0;
        EACH (probes, outline) cost += wire_cost(b, probes, *seam);
        if (cost < least) best = *seam;
        least = lesser(least, cost);
        if (least <= 2 * MOVE) break;
    }
    return best;
}

static double crossing(const Domain *domain, int direction, const Curve *curve, const Probe *probe, double seam) {
    double near = probe->t, far = probe->t_next;
    const bool below = remainder(probe->angle - seam, TURN) < 0;
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (near + far) / 2;
        const bool same =
            (remainder(angle_of(domain, curve_point(curve, middle), direction) - seam, TURN) < 0) == below;
        *(same ? &near : &far) = middle;
    }
    return near;
}

static void move_vertex(Builder *b, int e, double t) {
    Edge *edge = &b->shell->edges.at[e];
    b->links.at[e].movable = false;
    b->shell->vertices.at[edge->start].point = curve_point(&edge->curve, t);
    const bool spline = edge->curve.kind == CURVE_SPLINE;
    if (spline) edge->curve.spline = spline_restart(b->arena, &edge->curve.spline, t);
    edge->first = t;
    edge->last = spline ? basis_end(&edge->curve.spline.basis) : t + TURN;
}

// Gives the edge, or the piece of it that `t` is now in, a vertex at `t`.
static void split_edge(Builder *b, int e, double t, int first_piece) {
    Edge *edge = &b->shell->edges.at[e];
    if (b->links.at[e].movable) {
        move_vertex(b, e, t);
        return;
    }
    if (edge->start == edge->end) t = unwrap(t, edge_parameter(edge, 0.5), curve_period(&edge->curve));
    while (t > edge->last && b->links.at[e].next >= first_piece) edge = &b->shell->edges.at[e = b->links.at[e].next];
    if (!(t > edge->first && t < edge->last)) return;
    Edge rest = *edge;
    rest.first = edge->last = t;
    rest.start = edge->end = add_vertex(b, curve_point(&edge->curve, t));
    const int piece = add_edge(b, rest);
    b->links.at[piece].next = b->links.at[e].next;
    b->links.at[e].next = piece;
}

// A spline has other parameters once its vertex has moved, so its wire is probed again.
static void move_spline_to_seam(Builder *b, const Domain *domain, int direction, Wire wire, Probes *probes) {
    const int e = wire.at[0].edge;
    const Curve *curve = &b->shell->edges.at[e].curve;
    const double seam = domain->low[direction];
    for (int i = 0; i < probes->count && b->links.at[e].movable && curve->kind == CURVE_SPLINE; i++) {
        if (!crosses_after(probes, i, seam)) continue;
        move_vertex(b, e, crossing(domain, direction, curve, &probes->at[i], seam));
        *probes = probe_wire(b, domain, direction, wire);
    }
}

static void place_seam(Builder *b, int region, Domain *domain, int direction) {
    Outline outline = {0};
    EACH (loop, b->graph->loops[region])
        PUSH(b->scratch, outline, probe_wire(b, domain, direction, loop_wire(b, b->scratch, region, loop)));
    const double seam = domain->low[direction] = cheapest_seam(b, outline);
    for (int i = 0; i < outline.count; i++)
        move_spline_to_seam(b, domain, direction, loop_wire(b, b->scratch, region, &b->graph->loops[region].at[i]),
                            &outline.at[i]);
    const int first_piece = b->shell->edges.count;
    EACH (probes, outline)
        for (int i = 0; i < probes->count; i++) {
            const Probe *probe = &probes->at[i];
            if (!crosses_after(probes, i, seam)) continue;
            const double t = crossing(domain, direction, &b->shell->edges.at[probe->edge].curve, probe, seam);
            split_edge(b, probe->edge, t, first_piece);
        }
}

// How many of a face's wires leave its seam no free choice.
static int fixed_wires(const Builder *b, int region) {
    int count = 0;
    EACH (loop, b->graph->loops[region]) count += !b->links.at[b->first_edge[loop->at[0].chain]].movable;
    return count;
}

static void place_and_spread(Builder *b, Domain *domains, int first, Marks *placed) {
    const ArenaMark start = arena_mark(b->scratch);
    Ints queue = {0};
    PUSH(b->scratch, queue, first);
    for (int i = 0; i < queue.count; i++) {
        const int region = queue.at[i];
        if (region < 0 || !(domains[region].cut[0] || domains[region].cut[1]) || !mark(placed, region)) continue;
        EACH (loop, b->graph->loops[region]) {
            const Chain *chain = &b->graph->chains.at[loop->at[0].chain];
            if (chain->ring) PUSH(b->scratch, queue, chain->left + chain->right - region);
        }
        const ArenaMark probed = arena_mark(b->scratch);
        for (int direction = 0; direction < 2; direction++)
            if (domains[region].cut[direction]) place_seam(b, region, &domains[region], direction);
        arena_rewind(b->scratch, probed);
    }
    arena_rewind(b->scratch, start);
}

// The faces with the least choice go first, and hand their seams on across the circles that they share.
void place_seams(Builder *b, Domain *domains, int count) {
    Marks placed = marks_new(b->scratch, count);
    for (int fixed = 2; fixed >= 0; fixed--)
        for (int r = 0; r < count; r++)
            if (fixed_wires(b, r) >= fixed) place_and_spread(b, domains, r, &placed);
}
