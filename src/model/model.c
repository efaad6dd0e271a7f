#include "model/model.h"

#include "geometry/swept.h"

#include <stdlib.h>

enum { GAUSS_POINTS = 5, STEPS_PER_SPAN = 2 };

static const double STEP_ANGLE = 12 * DEGREE;
// The rule of Gauss and Legendre over 0 to 1.
static const double GAUSS_AT[GAUSS_POINTS] = {0.046910077030668004, 0.23076534494715845, 0.5, 0.7692346550528415,
                                              0.953089922969332};
static const double GAUSS_WEIGHT[GAUSS_POINTS] = {0.11846344252809454, 0.23931433524968324, 0.28444444444444444,
                                                  0.23931433524968324, 0.11846344252809454};
// One Gauss rule integrates sines over this angle to nine digits.
static const double RULE_ANGLE = PI / 2;

Vec2 coedge_parameters(const Shell *shell, const Surface *surface, const Coedge *use, double share) {
    const Edge *edge = &shell->edges.at[use->edge];
    const double t = edge_parameter(edge, use->forward ? share : 1 - share);
    if (surface->kind == SURFACE_PLANE) return surface_parameters(surface, curve_point(&edge->curve, t));
    const Vec3 at = spline_point(&use->pcurve, t, NULL);
    return (Vec2){at.x, at.y};
}

Vec2 face_range(const Shell *shell, const Face *face, int direction) {
    Vec2 range = {INFINITY, -INFINITY};
    EACH (use, face->wires.at[0])
        for (int i = 0; i < 2; i++) {
            const double at = parameter(coedge_parameters(shell, &face->surface, use, i / 2.0), direction);
            range = (Vec2){lesser(range.u, at), greater(range.v, at)};
        }
    return range;
}

bool pcurve_is_line(const Spline *pcurve) {
    const double range = basis_end(&pcurve->basis) - basis_start(&pcurve->basis);
    return pcurve->basis.count == 2 && fabs(distance(pcurve->poles[0], pcurve->poles[1]) - range) <= 1e-12 * range;
}

bool model_has_instances(const Model *model) {
    EACH (shell, model->shells)
        if (shell->repeats) return true;
    return false;
}

EdgeSides *edge_sides(Arena *arena, const Shell *shell) {
    EdgeSides *sides = NEW(arena, EdgeSides, shell->edges.count);
    bool *used = NEW(arena, bool, shell->edges.count);
    for (int f = 0; f < shell->faces.count; f++)
        EACH (wire, shell->faces.at[f].wires)
            EACH (use, *wire) {
                if (!used[use->edge]) sides[use->edge][0] = f;
                sides[use->edge][1] = f;
                used[use->edge] = true;
            }
    return sides;
}

int edge_steps(const Edge *edge) {
    const Curve *curve = &edge->curve;
    if (edge->degenerate || curve->kind == CURVE_LINE) return 1;
    if (curve->kind == CURVE_SPLINE) return STEPS_PER_SPAN * curve->spline.basis.count;
    const double turn = curve_period(curve) > 0 ? edge->last - edge->first : PI;
    return 1 + (int)(turn / STEP_ANGLE);
}

void edge_include(Box *box, const Edge *edge) {
    const int steps = edge_steps(edge);
    for (int i = 0; i <= steps && !edge->degenerate; i++)
        box_include(box, curve_point(&edge->curve, edge_parameter(edge, (double)i / steps)));
}

// The area, and the flux of the position vector: three times the volume of the cone from a centre over the face.
typedef struct {
    double area, flux;
} Integral;

static int rules_over(double angle) { return 1 + (int)(fabs(angle) / RULE_ANGLE); }

// Along a meridian, from v = `from` up to `to`.
static Integral strip_integral(const Surface *surface, Vec3 centre, double from, Vec2 to) {
    const bool round = surface->kind == SURFACE_SPHERE || surface->kind == SURFACE_TORUS;
    int rules = round ? rules_over(to.v - from) : 1;
    if (surface->kind == SURFACE_REVOLUTION || surface->kind == SURFACE_SPLINE) {
        const Basis *basis = surface->kind == SURFACE_SPLINE ? &surface->sheet->v : &surface->sheet->u;
        rules += abs(basis_first(basis, to.v) - basis_first(basis, from)) / 3;
    }
    Integral sum = {0, 0};
    for (int i = 0; i < rules * GAUSS_POINTS; i++) {
        const int rule = i / GAUSS_POINTS, k = i % GAUSS_POINTS;
        const Vec2 at = {to.u, from + (to.v - from) * (rule + GAUSS_AT[k]) / rules};
        const SheetPoint on =
            surface_is_freeform(surface) ? freeform_at(surface, at) : (SheetPoint){.point = surface_point(surface, at)};
        const Vec3 whole = surface_is_freeform(surface) ? cross(on.du, on.dv) : surface_area_vector(surface, at);
        const Vec3 vector = scale(whole, GAUSS_WEIGHT[k] / rules);
        sum.area += norm(vector) * (to.v - from);
        sum.flux += dot(vector, sub(on.point, centre)) * (to.v - from);
    }
    return sum;
}

// Green's theorem turns the integral over a face into one along its wires.
static void add_curved(const Edge *edge, const Coedge *use, const Surface *surface, Vec3 centre, double from,
                       Integral *sum) {
    const Spline *pcurve = &use->pcurve;
    const double across = pcurve->poles[pcurve->basis.count - 1].x - pcurve->poles[0].x;
    if (pcurve->basis.count == 2 && across == 0) return;
    const bool knotted = surface->kind == SURFACE_EXTRUSION || surface->kind == SURFACE_SPLINE;
    const Basis *basis = knotted ? &surface->sheet->u : NULL;
    const int spans =
        knotted ? abs(basis_first(basis, pcurve->poles[0].x + across) - basis_first(basis, pcurve->poles[0].x)) : 0;
    const int rules = (knotted ? 1 + spans / 3 : rules_over(across)) + (pcurve->basis.count - 1) / 4;
    for (int i = 0; i < rules * GAUSS_POINTS; i++) {
        const int rule = i / GAUSS_POINTS, k = i % GAUSS_POINTS;
        Vec3 slope;
        const Vec3 at = spline_point(pcurve, edge_parameter(edge, (rule + GAUSS_AT[k]) / rules), &slope);
        const Integral strip = strip_integral(surface, centre, from, (Vec2){at.x, at.y});
        const double weight = (use->forward ? -1 : 1) * slope.x * (edge->last - edge->first) * GAUSS_WEIGHT[k] / rules;
        sum->area += weight * strip.area;
        sum->flux += weight * strip.flux;
    }
}

static void add_flat(const Edge *edge, const Coedge *use, const Frame *plane, Vec3 centre, Integral *sum) {
    const int rules = 1 + edge_steps(edge) / 4;
    for (int i = 0; i < rules * GAUSS_POINTS; i++) {
        const int rule = i / GAUSS_POINTS, k = i % GAUSS_POINTS;
        const double t = edge_parameter(edge, (rule + GAUSS_AT[k]) / rules);
        const Vec3 swept = cross(sub(curve_point(&edge->curve, t), plane->origin), curve_derivative(&edge->curve, t));
        const double area =
            (use->forward ? 0.5 : -0.5) * dot(swept, plane->z) * (edge->last - edge->first) * GAUSS_WEIGHT[k] / rules;
        sum->area += area;
        sum->flux += area * dot(sub(plane->origin, centre), plane->z);
    }
}

// A file does not say where on its curve an edge ends. On a conic a reader solves for that from the vertex's
// coordinates, which on a steep arm gives a point many times as far away as the nearest.
static double conic_gap(const Curve *c, Vec3 vertex) {
    if (c->kind == CURVE_LINE || c->kind == CURVE_CIRCLE || c->kind == CURVE_SPLINE) return 0;
    const Vec3 local = frame_local(&c->frame, vertex);
    const double t = c->kind == CURVE_ELLIPSE     ? atan2(local.y * c->major, local.x * c->minor)
                     : c->kind == CURVE_HYPERBOLA ? asinh(local.y / c->minor)
                                                  : local.y;
    return distance(curve_point(c, t), vertex);
}

double edge_read_gap(const Shell *shell, const Edge *edge) {
    const double margin = 1.01; // for the reader's rounding
    const Vertex *start = &shell->vertices.at[edge->start], *end = &shell->vertices.at[edge->end];
    return greater(greater(start->tolerance, end->tolerance),
                   margin * greater(conic_gap(&edge->curve, start->point), conic_gap(&edge->curve, end->point)));
}

double shell_read_gap(const Shell *shell) {
    double widest = 0;
    EACH (edge, shell->edges) widest = greater(widest, edge_read_gap(shell, edge));
    return widest;
}

Vec3 shell_centre(const Shell *shell) {
    Vec3 centre = {0, 0, 0};
    EACH (vertex, shell->vertices) centre = add_scaled(centre, vertex->point, 1.0 / shell->vertices.count);
    return centre;
}

double face_measure(const Shell *shell, Vec3 centre, Face *face) {
    Integral sum = {0, 0};
    const double from = coedge_parameters(shell, &face->surface, &face->wires.at[0].at[0], 0).v;
    EACH (wire, face->wires)
        EACH (use, *wire) {
            const Edge *edge = &shell->edges.at[use->edge];
            if (face->surface.kind == SURFACE_PLANE)
                add_flat(edge, use, &face->surface.frame, centre, &sum);
            else
                add_curved(edge, use, &face->surface, centre, from, &sum);
        }
    face->area = sum.area;
    return (face->reversed ? -sum.flux : sum.flux) / 3;
}

void shell_measure(Shell *shell) {
    const Vec3 centre = shell_centre(shell);
    shell->volume = 0;
    EACH (face, shell->faces) shell->volume += face_measure(shell, centre, face);
}
