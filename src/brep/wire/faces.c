// Closes a region's wires in its surface's parameters. Where a wire leaves the rectangle of the domain, at a seam or
// a pole, it goes on anticlockwise round that rectangle to where the next one comes in, as in Weiler and Atherton's
// clipping. The sides that it follows become seams and degenerate edges.
#include "brep/wire/builder.h"
#include "geometry/section.h"

enum { BOTTOM, RIGHT, TOP, LEFT, SIDES };

// At a pole, a wire that moves on by less than this angle has not left the face.
static const double LEAST_JUMP = 1e-4;

// A place on the rectangle.
typedef struct {
    Vec2 at;
    int vertex, side;
} Gate;

// A run of coedges from where it comes into the rectangle to where it leaves.
typedef struct {
    Wire coedges;
    Gate in, out;
    bool used;
} Arc;

typedef struct {
    Builder *b;
    const Domain *domain;
    LIST(Arc) arcs;
    LIST(Wire) wires;
    Ints seams[2];    // the edges made for each direction's seam so far
    int corners[2];   // the vertices at the lower and the upper corners, once they are needed
    double low, high; // of v; infinite where the surface has no end
} Closer;

static Vec2 end_of(const Closer *c, const Coedge *use, double share) {
    return coedge_parameters(c->b->shell, &c->domain->surface, use, share);
}

// Whether the wire leaves the rectangle between two coedges, and where it goes out and comes in.
static bool find_break(const Closer *c, const Coedge *before, const Coedge *after, Gate *out, Gate *in) {
    const int vertex = coedge_end(c->b->shell, before);
    const Vec2 from = end_of(c, before, 1), to = end_of(c, after, 0), period = surface_periods(&c->domain->surface);
    const Pole *pole = pole_near(c->domain, c->b->shell->vertices.at[vertex].point);
    *out = (Gate){from, vertex, 0};
    *in = (Gate){to, vertex, 0};
    if (pole && fabs(to.u - from.u) > LEAST_JUMP)
        out->side = in->side = pole->upper ? TOP : BOTTOM;
    else if (period.u > 0 && fabs(to.u - from.u) > PI)
        out->side = from.u > to.u ? RIGHT : LEFT;
    else if (period.v > 0 && fabs(to.v - from.v) > PI)
        out->side = from.v > to.v ? TOP : BOTTOM;
    else
        return false;
    if (!pole) in->side = (out->side + 2) % SIDES;
    return true;
}

static void break_into_arcs(Closer *c, Wire wire) {
    Gate out, in;
    int first = 0;
    while (first < wire.count &&
           !find_break(c, &wire.at[(first + wire.count - 1) % wire.count], &wire.at[first], &out, &in))
        first++;
    if (first == wire.count) {
        PUSH(c->b->arena, c->wires, wire);
        return;
    }
    Arc arc = {.in = in};
    for (int i = first; i < first + wire.count; i++) {
        PUSH(c->b->arena, arc.coedges, wire.at[i % wire.count]);
        if (!find_break(c, &wire.at[i % wire.count], &wire.at[(i + 1) % wire.count], &arc.out, &in)) continue;
        PUSH(c->b->arena, c->arcs, arc);
        arc = (Arc){.in = in};
    }
}

static double progress(int side, Vec2 at) { return (side < TOP ? 1 : -1) * (side % 2 ? at.v : at.u); }

// The corner at which a side ends, as the start of the next side. False where the surface goes on for ever.
static bool corner_after(Closer *c, int side, Gate *corner) {
    const bool upper = side == RIGHT || side == TOP;
    const Vec2 at = {c->domain->low[0] + (side < TOP ? TURN : 0), upper ? c->high : c->low};
    if (!isfinite(at.v)) return false;
    int *vertex = &c->corners[upper && c->domain->pole_count];
    EACH (arc, c->arcs)
        if (c->domain->pole_count && arc->in.side == (upper ? TOP : BOTTOM)) *vertex = arc->in.vertex;
    if (*vertex < 0) *vertex = add_vertex(c->b, surface_point(&c->domain->surface, at));
    *corner = (Gate){at, *vertex, (side + 1) % SIDES};
    return true;
}

// The parallel or meridian from `from` to `to`, in the direction in which its parameter rises.
static int side_edge(Closer *c, int direction, Gate from, Gate to) {
    const Surface *surface = &c->domain->surface;
    Edge edge = {.first = parameter(from.at, direction),
                 .last = parameter(to.at, direction),
                 .start = from.vertex,
                 .end = to.vertex};
    edge.degenerate = direction == 0 && c->domain->pole_count;
    EACH (e, c->seams[direction])
        if (c->b->shell->edges.at[*e].start == edge.start && c->b->shell->edges.at[*e].end == edge.end) return *e;
    const Vec3 middle = surface_point(surface, (Vec2){(from.at.u + to.at.u) / 2, (from.at.v + to.at.v) / 2});
    if (direction && surface->kind == SURFACE_REVOLUTION)
        edge.curve = (Curve){.kind = CURVE_SPLINE, .spline = profile_in_space(c->b->arena, surface, from.at.u)};
    else if (surface->kind == SURFACE_SPLINE)
        edge.curve = (Curve){.kind = CURVE_SPLINE, .spline = {surface->sheet->v, surface->sheet->poles}};
    else if (surface->kind == SURFACE_EXTRUSION)
        edge.curve = curve_line(surface_point(surface, (Vec2){0, 0}), surface->frame.z);
    else if (!edge.degenerate)
        (direction ? surface_meridian : surface_parallel)(surface, middle, &edge.curve);
    const int e = add_edge(c->b, edge);
    if (!edge.degenerate) PUSH(c->b->arena, c->seams[direction], e);
    return e;
}

static void follow_side(Closer *c, Gate from, Gate to, Wire *wire) {
    const int side = from.side, direction = side % 2;
    const bool forward = side < TOP;
    if (!(progress(side, to.at) > progress(side, from.at))) return;
    const int e = forward ? side_edge(c, direction, from, to) : side_edge(c, direction, to, from);
    const Edge *edge = &c->b->shell->edges.at[e];
    const double u = c->domain->low[0] + (side == RIGHT ? TURN : 0), v = side == TOP ? c->high : c->low;
    const double range[2] = {edge->first, edge->last};
    const Vec3 ends[2] = {direction ? vec3(u, range[0], 0) : vec3(range[0], v, 0),
                          direction ? vec3(u, range[1], 0) : vec3(range[1], v, 0)};
    PUSH(c->b->arena, *wire, (Coedge){e, forward, spline_interpolate(c->b->arena, range, ends, 2)});
}

static Arc *next_arc_on_side(Closer *c, Gate from) {
    Arc *next = NULL;
    EACH (arc, c->arcs) {
        const double place = progress(from.side, arc->in.at);
        if (arc->in.side != from.side || place < progress(from.side, from.at)) continue;
        if (!next || place < progress(from.side, next->in.at)) next = arc;
    }
    return next;
}

// Goes round the rectangle to the next arc. With no arcs it goes round once, and returns NULL as it does on failure.
static Arc *walk_round(Closer *c, Gate from, Wire *wire) {
    for (int turns = 0; turns < SIDES + (c->arcs.count > 0); turns++) {
        Arc *next = next_arc_on_side(c, from);
        Gate to;
        if (next)
            to = next->in;
        else if (!corner_after(c, from.side, &to))
            return NULL;
        follow_side(c, from, to, wire);
        if (next) return next;
        from = to;
    }
    return NULL;
}

static bool join_arcs(Closer *c) {
    EACH (first, c->arcs) {
        if (first->used) continue;
        Wire wire = {0};
        Arc *arc = first;
        while (arc && !arc->used) {
            arc->used = true;
            EACH (use, arc->coedges) PUSH(c->b->arena, wire, *use);
            arc = walk_round(c, arc->out, &wire);
        }
        if (arc != first) return false;
        PUSH(c->b->arena, c->wires, wire);
    }
    return true;
}

typedef LIST(Vec2) Polygon;

static Polygon polygon_of(const Closer *c, const Wire *wire) {
    Polygon polygon = {0};
    EACH (use, *wire)
        for (int i = 0, steps = edge_steps(&c->b->shell->edges.at[use->edge]) + use->pcurve.basis.count / 2; i < steps;
             i++)
            PUSH(c->b->scratch, polygon, end_of(c, use, (double)i / steps));
    return polygon;
}

static double polygon_area(Polygon p) {
    double twice = 0;
    for (int i = 0, j = p.count - 1; i < p.count; j = i++)
        twice += (p.at[j].u - p.at[i].u) * (p.at[j].v + p.at[i].v - 2 * p.at[0].v);
    return twice / 2;
}

static bool polygon_holds(Polygon p, Vec2 point) {
    bool inside = false;
    for (int i = 0, j = p.count - 1; i < p.count; j = i++) {
        const Vec2 a = p.at[i], z = p.at[j];
        if ((a.v > point.v) != (z.v > point.v)) inside ^= point.u < a.u + (z.u - a.u) * (point.v - a.v) / (z.v - a.v);
    }
    return inside;
}

// A face for each outer wire. There are several only where a seam has cut a winding face apart.
static void add_faces(Closer *c, int number) {
    Builder *b = c->b;
    const Region *region = &b->regions[number];
    LIST(Polygon) outlines = {0};
    Ints holes = {0};
    const int first = b->shell->faces.count;
    for (int w = 0; w < c->wires.count; w++) {
        const Polygon polygon = c->wires.count > 1 ? polygon_of(c, &c->wires.at[w]) : (Polygon){0};
        if (polygon_area(polygon) < 0) {
            PUSH(b->scratch, holes, w);
            continue;
        }
        Face face = {
            .surface = c->domain->surface, .reversed = region->reversed, .region = number, .reason = region->reason};
        PUSH(b->arena, face.wires, c->wires.at[w]);
        PUSH(b->arena, b->shell->faces, face);
        PUSH(b->scratch, outlines, polygon);
    }
    if (outlines.count > 1 && !c->arcs.count) b->shell->faces.count = first;
    for (int i = 0; i < holes.count && b->shell->faces.count > first; i++) {
        const Wire *hole = &c->wires.at[holes.at[i]];
        int f = outlines.count - 1;
        while (f > 0 && !polygon_holds(outlines.at[f], end_of(c, hole->at, 0.5))) f--;
        PUSH(b->arena, b->shell->faces.at[first + f].wires, *hole);
    }
}

// A hole that touches the outline makes one loop with it, through the same vertex twice. Readers want two wires.
static void part_at_pinches(Closer *c) {
    const Shell *shell = c->b->shell;
    for (int w = 0; w < c->wires.count; w++) {
        const Wire wire = c->wires.at[w];
        int kept = 0;
        for (int i = 0; i < wire.count; i++) {
            const int end = coedge_end(shell, &wire.at[i]);
            c->b->visit[coedge_start(shell, &wire.at[i])] = kept;
            wire.at[kept++] = wire.at[i];
            const int first = c->b->visit[end];
            if (i == wire.count - 1 || first >= kept || coedge_start(shell, &wire.at[first]) != end) continue;
            const Wire loop = {COPY(c->b->arena, wire.at + first, kept - first), kept - first, kept - first};
            PUSH(c->b->arena, c->wires, loop);
            kept = first;
        }
        c->wires.at[w].count = kept;
    }
}

static void close_wires(Builder *b, int region, const Domain *domain, const Wire *wires, int count) {
    Closer c = {.b = b, .domain = domain, .corners = {-1, -1}, .low = -INFINITY, .high = INFINITY};
    if (domain->cut[1]) {
        c.low = domain->low[1];
        c.high = c.low + TURN;
    }
    for (int p = 0; p < domain->pole_count; p++) *(domain->poles[p].upper ? &c.high : &c.low) = domain->poles[p].v;
    for (const Wire *wire = wires; wire < wires + count; wire++) {
        if (domain->surface.kind == SURFACE_PLANE)
            PUSH(b->arena, c.wires, *wire);
        else
            break_into_arcs(&c, *wire);
    }
    part_at_pinches(&c);
    Gate corner;
    if (domain->cut[0] && !c.arcs.count && corner_after(&c, LEFT, &corner)) { // a whole surface, but for its holes
        Wire rectangle = {0};
        walk_round(&c, corner, &rectangle);
        if (rectangle.count != SIDES) return;
        PUSH(b->arena, c.wires, rectangle);
    }
    if (join_arcs(&c)) add_faces(&c, region);
}

// Some readers drop a sphere that has no edge, so it is written as two halves.
static void make_hemispheres(Builder *b, int region, const Domain *domain) {
    const Curve equator = curve_circle(domain->surface.frame, domain->surface.radius);
    const int vertex = add_vertex(b, curve_point(&equator, 0));
    const int edge = add_edge(b, (Edge){.curve = equator, .last = TURN, .start = vertex, .end = vertex});
    for (int half = 0; half < 2; half++) {
        Wire wire = {0};
        PUSH(b->arena, wire, (Coedge){.edge = edge, .forward = half});
        give_pcurves(b, region, domain, wire);
        close_wires(b, region, domain, &wire, 1);
    }
}

void make_faces(Builder *b, int region, const Domain *domain, const Wire *wires) {
    const ArenaMark start = arena_mark(b->scratch);
    const int count = b->graph->loops[region].count;
    if (!count && domain->surface.kind == SURFACE_SPHERE)
        make_hemispheres(b, region, domain);
    else
        close_wires(b, region, domain, wires, count);
    arena_rewind(b->scratch, start);
}
