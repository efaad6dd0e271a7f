#include "brep/check/plain.h"

#include "base/groups.h"
#include "brep/check/room.h"
#include "mesh/nearest.h"

// Edges keep this many times their gaps apart. Where they are nearer than their gaps, one face in ten fails as read.
static const double CLEARANCE = 2.5;
// Edges that overshoot their vertex cross within this share of its tolerance.
static const double WITHIN_VERTEX = 0.9;
// A pcurve begins within this share of the face's parameters from the end of the one before, as OpenCASCADE asks.
static const double CLOSURE = 0.01;
// OpenCASCADE loses the parameters of a conic that it projects onto a plane, if that tilts by more radians than this.
static const double IN_PLANE = 0.01;
// A face is this many times the strip that its gaps could add or take away.
static const double SOLID = 2;
// The samples of a face keep within this share of its limit, so that what lies between them does too.
static const double WELL_WITHIN = 0.7;
// A reader finds the ends of curves anew. At a sharper corner than this it may then make them cross.
static const double ACUTE = 15 * DEGREE;
// So many points inside a curved primitive, and inside a free-form face, are compared with its triangles.
enum { SAMPLES = 24, FREEFORM_SAMPLES = 150 };

static const Coedge *next_use(const Wire *wire, const Coedge *use) {
    return use + 1 < wire->at + wire->count ? use + 1 : wire->at;
}

static bool is_plain_corner(const Outline *outline, const Coedge *in, const Coedge *out) {
    const Shell *shell = outline->shell;
    const Surface *surface = &outline->face->surface;
    if (coedge_end(shell, in) != coedge_start(shell, out)) return false;
    const Vec2 from = coedge_parameters(shell, surface, in, 1), to = coedge_parameters(shell, surface, out, 0);
    const Vec3 range = sub(outline->box.high, outline->box.low);
    if (!(fabs(to.u - from.u) < CLOSURE * range.x && fabs(to.v - from.v) < CLOSURE * range.y)) return false;
    const Edge *before = &shell->edges.at[in->edge], *after = &shell->edges.at[out->edge];
    if (before->degenerate || after->degenerate || meet_in_plain_cusp(shell, before, after)) return true;
    const Vec3 p = surface_point(surface, from), a = unit(edge_leaving(before, !in->forward));
    const Vec3 q = surface_point(surface, to), b = unit(edge_leaving(after, out->forward));
    const double cosine = dot(a, b), along_a = dot(sub(q, p), a), along_b = dot(sub(p, q), b);
    if (cosine < 0) return true; // they cross, if at all, between their ends
    const double s = (along_a + cosine * along_b) / (1 - cosine * cosine);
    const Vertex *vertex = &shell->vertices.at[coedge_end(shell, in)];
    return distance(add_scaled(p, a, greater(s, 0)), vertex->point) <= WITHIN_VERTEX * vertex->tolerance;
}

static bool is_acute(const Outline *outline, const Coedge *in, const Coedge *out) {
    const Edge *a = &outline->shell->edges.at[in->edge], *z = &outline->shell->edges.at[out->edge];
    return !a->degenerate && !z->degenerate && (a->curve.kind != CURVE_LINE || z->curve.kind != CURVE_LINE) &&
           !meet_in_plain_cusp(outline->shell, a, z) &&
           angle_between(edge_leaving(a, !in->forward), edge_leaving(z, out->forward)) < ACUTE;
}

static bool is_plain_edge(const Shell *shell, const Face *face, const Edge *edge) {
    const Vertex *start = &shell->vertices.at[edge->start], *end = &shell->vertices.at[edge->end];
    const Curve *curve = &edge->curve;
    if (!(edge->first < edge->last)) return false;
    if (edge->degenerate) return true;
    const bool conic = curve->kind != CURVE_LINE && curve->kind != CURVE_SPLINE;
    if (conic && face->surface.kind == SURFACE_PLANE &&
        !(norm(cross(curve->frame.z, face->surface.frame.z)) < IN_PLANE))
        return false;
    return start == end || distance(start->point, end->point) > 2 * (start->tolerance + end->tolerance);
}

// Whether the wires pass a vertex twice, other than by the two sides of a seam or round a pole.
static bool is_pinched(Arena *scratch, const Shell *shell, const Face *face) {
    Ranking ends = {0};
    EACH (wire, face->wires)
        EACH (use, *wire) {
            const Edge *edge = &shell->edges.at[use->edge];
            if (edge->degenerate) continue;
            PUSH(scratch, ends, (Ranked){edge->start, 2 * use->edge});
            PUSH(scratch, ends, (Ranked){edge->end, 2 * use->edge + 1});
        }
    sort_ranked(ends.at, ends.count);
    for (int i = 0, singles = 0; i < ends.count; i++) {
        if (i && ends.at[i].key != ends.at[i - 1].key) singles = 0;
        singles += i && ends.at[i].index == ends.at[i - 1].index ? -1 : 1;
        if (singles > 2 && (i + 1 == ends.count || ends.at[i + 1].index != ends.at[i].index)) return true;
    }
    return false;
}

bool is_plainly_valid(Arena *scratch, const Outline *outline) {
    const Shell *shell = outline->shell;
    const Face *face = outline->face;
    if (face->mended) return false;
    EACH (wire, face->wires) {
        EACH (use, *wire)
            if (!is_plain_edge(shell, face, &shell->edges.at[use->edge]) ||
                !is_plain_corner(outline, use, next_use(wire, use)))
                return false;
        if (wire != face->wires.at && !outline_holds_wire(outline, wire)) return false;
    }
    return !is_pinched(scratch, shell, face) && has_room(scratch, shell, face, CLEARANCE);
}

static Box own_triangle_box(const void *items, int i) {
    const Reading *reading = items;
    return triangle_box(reading->mesh, reading->triangles.at[i]);
}

static double own_triangle_distance(const void *items, int i, const Nearest *nearest) {
    const Reading *reading = items;
    return triangle_distance(reading->mesh, reading->triangles.at[i], nearest->point);
}

static bool is_near(const BoxTree *triangles, Vec3 point, double limit) {
    Nearest nearest = {point, .away = limit, .enough = limit, .item = -1};
    box_tree_nearest(triangles, own_triangle_distance, &nearest);
    return nearest.item >= 0;
}

static bool keeps_to_triangles(Arena *scratch, const Outline *outline, const Reading *reading) {
    const Surface *surface = &outline->face->surface;
    const double limit = WELL_WITHIN * reading->bulge;
    const BoxTree triangles = box_tree_build(scratch, reading, reading->triangles.count, own_triangle_box, NULL);
    EACH (wire, outline->face->wires)
        EACH (use, *wire) {
            const Edge *edge = &outline->shell->edges.at[use->edge];
            for (int i = 0, steps = edge_steps(edge); i <= steps && !edge->degenerate; i++)
                if (!is_near(&triangles, curve_point(&edge->curve, edge_parameter(edge, (double)i / steps)), limit))
                    return false;
        }
    if (surface->kind == SURFACE_PLANE) return true;
    const Places places = outline_sample(scratch, outline, surface_is_freeform(surface) ? FREEFORM_SAMPLES : SAMPLES);
    EACH (place, places)
        if (!is_near(&triangles, surface_point(surface, *place), limit)) return false;
    return true;
}

// On a surface that is curved both ways, a reader works out anew which side of a seam or a pole the face is on.
static bool goes_round(const Outline *outline) {
    const Surface *surface = &outline->face->surface;
    if (surface->kind == SURFACE_CYLINDER || surface->kind == SURFACE_PLANE) return false;
    bool round = surface->kind == SURFACE_TORUS && surface->radius < surface->tube, circular = true;
    EACH (wire, outline->face->wires)
        EACH (use, *wire) {
            const Edge *edge = &outline->shell->edges.at[use->edge];
            round |= edge->degenerate;
            circular &= edge->curve.kind == CURVE_CIRCLE || edge->curve.kind == CURVE_LINE;
        }
    const Vec2 period = surface_periods(surface);
    const Vec3 range = scale(sub(outline->box.high, outline->box.low), 1 + CLOSURE);
    return round || (!circular && ((period.u > 0 && range.x > period.u) || (period.v > 0 && range.y > period.v)));
}

bool is_plainly_readable(Arena *scratch, const Outline *outline, const Reading *reading) {
    const Shell *shell = outline->shell;
    double strip = 0;
    EACH (wire, outline->face->wires)
        EACH (use, *wire) {
            const Vertex *start = &shell->vertices.at[coedge_start(shell, use)];
            const Vertex *end = &shell->vertices.at[coedge_end(shell, use)];
            const double chord = distance(start->point, end->point);
            if ((start != end && chord < reading->widest_gap) || (end->reach > 0 && end->reach < reading->widest_gap))
                return false;
            if (is_acute(outline, use, next_use(wire, use))) return false;
            const Edge *edge = &shell->edges.at[use->edge];
            const double gap = end_tolerance(shell, edge);
            if (edge_read_gap(shell, edge) > CLEARANCE * gap) return false;
            strip += chord * gap;
        }
    return outline->face->area > SOLID * strip && !goes_round(outline) && keeps_to_triangles(scratch, outline, reading);
}
