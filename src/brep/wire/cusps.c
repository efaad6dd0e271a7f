// Where a face runs out to a point, two of its edges leave a vertex in one direction. A gap of a millionth between
// them then moves their crossing by a thousandth, and the wire seems to cross itself.
#include "base/algebra.h"
#include "brep/wire/builder.h"

// Edges that leave a vertex within this angle of each other form a cusp. Its reach is at most this share of either.
static const double CUSP = 2 * DEGREE, CUSP_SHARE = 0.25;

// Millimetres. OpenCASCADE takes curves that are a fifth of this apart to touch.
static const double LEAST_CLEARANCE = 5e-7;
// Keeps a circle in its place in the ways that its ends leave free.
static const double INERTIA = 1e-6;

static bool form_cusp(const Shell *shell, const Coedge *in, const Coedge *out) {
    const Edge *a = &shell->edges.at[in->edge], *z = &shell->edges.at[out->edge];
    return a != z && !a->degenerate && !z->degenerate &&
           angle_between(edge_leaving(a, !in->forward), edge_leaving(z, out->forward)) <= CUSP;
}

// The least shift and swelling in its own plane that takes a circle or an ellipse through two points.
static void nudge_conic(Edge *edge, Vec3 start, Vec3 end) {
    Curve *curve = &edge->curve;
    LeastSquares problem = {.unknowns = 3};
    for (int k = 0; k < 2; k++) {
        const double t = k ? edge->last : edge->first;
        const Vec3 point = curve_point(curve, t), outward = unit(cross(curve_derivative(curve, t), curve->frame.z));
        const double row[] = {dot(outward, curve->frame.x), dot(outward, curve->frame.y),
                              dot(outward, sub(point, curve->frame.origin)) / curve->major};
        least_squares_add(&problem, row, dot(outward, sub(k ? end : start, point)));
    }
    for (int i = 0; i < 3; i++) problem.matrix[i][i] += INERTIA;
    double by[3];
    if (!least_squares_solve(&problem, 0, by)) return;
    curve->frame.origin = frame_point(&curve->frame, vec3(by[0], by[1], 0));
    curve->minor = curve->kind == CURVE_CIRCLE ? curve->major + by[2] : curve->minor * (1 + by[2] / curve->major);
    curve->major += by[2];
    edge->first = unwrap(curve_parameter(curve, start), edge->first, TURN);
    edge->last = unwrap(curve_parameter(curve, end), edge->last, TURN);
}

static Vec3 point_along(const Edge *edge, bool from_first, double length) {
    const double step = length / norm(edge_leaving(edge, from_first));
    return curve_point(&edge->curve, from_first ? edge->first + step : edge->last - step);
}

static double rough_length(const Edge *edge) { return norm(edge_leaving(edge, true)) * (edge->last - edge->first); }

// Moves the end of `moved` just clear of `fixed`, to the side on which it bends away. Then the two cannot cross.
static void part_edges(Edge *moved, bool at_first, const Edge *fixed, bool fixed_at_first, double clearance) {
    const double probe = lesser(CUSP_SHARE * lesser(rough_length(moved), rough_length(fixed)), moved->curve.minor / 2);
    const Vec3 aside = reject(sub(point_along(moved, at_first, probe), point_along(fixed, fixed_at_first, probe)),
                              unit(edge_leaving(moved, at_first)));
    Vec3 ends[2] = {point_along(moved, true, 0), point_along(moved, false, 0)};
    ends[!at_first] = add_scaled(point_along(fixed, fixed_at_first, 0), unit(aside), clearance);
    if (moved->start == moved->end) ends[at_first] = ends[!at_first];
    nudge_conic(moved, ends[0], ends[1]);
}

double cusp_clearance(const Builder *b) { return greater(b->scale.tolerance / 2, LEAST_CLEARANCE); }

void open_cusps(Builder *b, int region) {
    const ArenaMark start = arena_mark(b->scratch);
    EACH (loop, b->graph->loops[region]) {
        const Wire wire = loop_wire(b, b->scratch, region, loop);
        for (int i = 0; i < wire.count; i++) {
            const Coedge *in = &wire.at[i], *out = &wire.at[(i + 1) % wire.count];
            if (!form_cusp(b->shell, in, out)) continue;
            Edge *a = &b->shell->edges.at[in->edge], *z = &b->shell->edges.at[out->edge];
            const double clearance = cusp_clearance(b);
            if (curve_period(&a->curve) > 0)
                part_edges(a, !in->forward, z, out->forward, clearance);
            else if (curve_period(&z->curve) > 0)
                part_edges(z, out->forward, a, !in->forward, clearance);
        }
        if (b->regions[region].surface.kind == SURFACE_PLANE) uncross_wire(b, &b->regions[region].surface, wire);
    }
    arena_rewind(b->scratch, start);
}

static double cusp_reach(const Edge *a, bool at_first, const Edge *z, bool z_at_first) {
    const double t = at_first ? a->first : a->last;
    const Vec3 along = edge_leaving(a, at_first), z_along = edge_leaving(z, z_at_first);
    const double close = a->tolerance + z->tolerance;
    const double most = CUSP_SHARE * lesser(norm(along) * (a->last - a->first), norm(z_along) * (z->last - z->first));
    for (int halvings = 0; ldexp(most, -halvings) > close; halvings++) {
        const double reach = ldexp(most, -halvings);
        const Vec3 point = curve_point(&a->curve, t + (at_first ? reach : -reach) / norm(along));
        if (distance(point, curve_point(&z->curve, curve_parameter(&z->curve, point))) <= close)
            return lesser(2 * reach, most);
    }
    return 0;
}

void measure_cusps(Shell *shell) {
    EACH (face, shell->faces)
        EACH (wire, face->wires)
            for (int i = 0; i < wire->count && wire->count > 1; i++) {
                const Coedge *in = &wire->at[i], *out = &wire->at[(i + 1) % wire->count];
                const Edge *a = &shell->edges.at[in->edge], *z = &shell->edges.at[out->edge];
                if (!form_cusp(shell, in, out)) continue;
                Vertex *vertex = &shell->vertices.at[coedge_end(shell, in)];
                vertex->reach = greater(vertex->reach, cusp_reach(a, !in->forward, z, out->forward));
            }
}
