// The images of edges in their faces' parameters.
#include "brep/wire/builder.h"

// Each refinement of a pcurve may double its points.
enum { MOST_REFINEMENTS = 7, MOST_POINTS = 4000 };

// How closely a pcurve follows its edge, as a share of the part's size.
static const double PCURVE_ACCURACY = 2e-7;
// A sheet's parameters can run unevenly even under a straight edge, so a pcurve there starts with this many steps.
enum { SHEET_STEPS = 8 };
// At a pole u has no value of its own. It is taken from this share of the way along the edge.
static const double BESIDE_POLE = 1e-2;

typedef struct {
    LIST(double) parameters;
    LIST(Vec3) points;
} Knots;

static Vec3 parameters_at(const Domain *domain, const Edge *edge, double t, const Vec3 *near) {
    const Vec3 point = curve_point(&edge->curve, t);
    const Vec2 period = surface_periods(&domain->surface);
    Vec2 at = surface_parameters(&domain->surface, point);
    const Pole *pole = t == edge->first || t == edge->last ? pole_near(domain, point) : NULL;
    if (pole) {
        const double inside = edge_parameter(edge, t == edge->first ? BESIDE_POLE : 1 - BESIDE_POLE);
        at = (Vec2){surface_parameters(&domain->surface, curve_point(&edge->curve, inside)).u, pole->v};
    }
    return near ? vec3(unwrap(at.u, near->x, period.u), unwrap(at.v, near->y, period.v), 0) : vec3(at.u, at.v, 0);
}

static void add_knot(Builder *b, Knots *knots, double t, Vec3 point) {
    PUSH(b->scratch, knots->parameters, t);
    PUSH(b->scratch, knots->points, point);
}

static Knots first_knots(Builder *b, const Domain *domain, const Edge *edge) {
    Knots knots = {0};
    const int steps =
        max_int(2 * ((edge_steps(edge) + 3) / 4), domain->surface.kind == SURFACE_SPLINE ? SHEET_STEPS : 0);
    for (int i = 0; i <= steps; i++) {
        const double t = i == steps ? edge->last : edge_parameter(edge, (double)i / steps);
        add_knot(b, &knots, t, parameters_at(domain, edge, t, i ? &knots.points.at[i - 1] : NULL));
    }
    const Vec2 period = surface_periods(&domain->surface);
    const Vec3 middle = knots.points.at[steps / 2];
    const Vec3 shift = vec3(unwrap(middle.x, domain->low[0] + PI, period.u) - middle.x,
                            unwrap(middle.y, domain->low[1] + PI, period.v) - middle.y, 0);
    EACH (point, knots.points) *point = add(*point, shift);
    return knots;
}

static double apart(const Domain *domain, Vec3 a, Vec3 z) {
    return distance(surface_point(&domain->surface, (Vec2){a.x, a.y}),
                    surface_point(&domain->surface, (Vec2){z.x, z.y}));
}

static bool is_straight(const Domain *domain, const Edge *edge, Knots knots, double accuracy) {
    const int steps = 2 * (knots.points.count - 1);
    for (int i = 1; i < steps; i++) {
        const Vec3 straight = mix(knots.points.at[0], knots.points.at[knots.points.count - 1], (double)i / steps);
        if (apart(domain, straight, parameters_at(domain, edge, edge_parameter(edge, (double)i / steps), NULL)) >
            accuracy)
            return false;
    }
    return true;
}

static Knots refined(Builder *b, const Domain *domain, const Edge *edge, Knots knots, double accuracy) {
    const double *t = knots.parameters.at;
    const Spline spline = spline_interpolate(b->scratch, t, knots.points.at, knots.points.count);
    Knots finer = {0};
    add_knot(b, &finer, t[0], knots.points.at[0]);
    for (int i = 1; i < knots.points.count; i++) {
        bool close = true;
        for (int k = 1; k <= 2 && close; k++) {
            const double probe = t[i - 1] + (t[i] - t[i - 1]) * k / 3;
            close =
                apart(domain, spline_point(&spline, probe, NULL), parameters_at(domain, edge, probe, NULL)) <= accuracy;
        }
        const double middle = (t[i - 1] + t[i]) / 2;
        if (!close) add_knot(b, &finer, middle, parameters_at(domain, edge, middle, &knots.points.at[i - 1]));
        add_knot(b, &finer, t[i], knots.points.at[i]);
    }
    return finer;
}

Spline edge_pcurve(Builder *b, int region, const Domain *domain, const Edge *edge) {
    const double accuracy =
        greater(b->regions[region].noise / 4, greater(b->scale.tolerance, PCURVE_ACCURACY * b->scale.size));
    const ArenaMark start = arena_mark(b->scratch);
    Knots knots = first_knots(b, domain, edge);
    if (is_straight(domain, edge, knots, accuracy)) {
        knots.parameters.at[1] = edge->last;
        knots.points.at[1] = knots.points.at[knots.points.count - 1];
        knots.points.count = 2;
    }
    for (int round = 0, before = 2; round < MOST_REFINEMENTS && knots.points.count > before && before < MOST_POINTS;
         round++) {
        before = knots.points.count;
        knots = refined(b, domain, edge, knots, accuracy);
    }
    const Spline pcurve = spline_interpolate(b->arena, knots.parameters.at, knots.points.at, knots.points.count);
    arena_rewind(b->scratch, start);
    return pcurve;
}

void give_pcurves(Builder *b, int region, const Domain *domain, Wire wire) {
    if (domain->surface.kind == SURFACE_PLANE) return;
    EACH (use, wire) use->pcurve = edge_pcurve(b, region, domain, &b->shell->edges.at[use->edge]);
    uncross_wire(b, &domain->surface, wire);
}
