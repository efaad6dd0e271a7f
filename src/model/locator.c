#include "model/locator.h"

// Places that are tried in a face whatever its area: a plane, another primitive, a free-form face.
enum { TRIES_ON_PLANE = 2, TRIES_ON_PRIMITIVE = 12, TRIES_ON_FREEFORM = 100 };
// A curved face bulges beyond the box of its samples by less than this share of that box.
static const double FACE_BULGE = 0.1;
// A step of a curved edge lies within this share of its length from its chord: an arc of 45 degrees does.
static const double STEP_BULGE = 0.1;
enum { NEWTON_STEPS = 3 };

// A nearly straight piece of an edge.
typedef struct {
    const Edge *edge;
    double first, last; // parameters
    Vec3 from, to;
    double bulge;
} Step;

static Box step_box(const void *steps, int i) {
    const Step *step = (const Step *)steps + i;
    Box box = {step->from, step->from};
    box_include(&box, step->to);
    return box_widened(box, step->bulge);
}

static double step_distance(const void *steps, int i, const Nearest *nearest) {
    const Step *step = (const Step *)steps + i;
    const Vec3 point = nearest->point, chord = sub(step->to, step->from);
    double away = segment_distance(point, step->from, step->to);
    if (step->bulge == 0 || away - step->bulge >= nearest->away) return away;
    double t = step->first + (step->last - step->first) * dot(sub(point, step->from), chord) / dot(chord, chord);
    away = INFINITY;
    for (int k = 0; k < NEWTON_STEPS && away > nearest->enough; k++) {
        t = clamp(t, step->first, step->last);
        const Vec3 off = sub(point, curve_point(&step->edge->curve, t)),
                   along = curve_derivative(&step->edge->curve, t);
        away = lesser(norm(off), away);
        t += dot(off, along) / dot(along, along);
    }
    return away;
}

static BoxTree tree_of_steps(Arena *arena, const Shell *shell, Box *edge_boxes) {
    LIST(Step) steps = {0};
    int needed = 0;
    EACH (edge, shell->edges) needed += edge_steps(edge);
    RESERVE(arena, steps, needed);
    EACH (edge, shell->edges) {
        const Vec3 start = shell->vertices.at[edge->start].point;
        Box *box = &edge_boxes[edge - shell->edges.at];
        *box = (Box){start, start};
        Step step = {edge, .last = edge->first,
                     .to = edge->degenerate ? start : curve_point(&edge->curve, edge->first)};
        for (int i = 1, count = edge_steps(edge); i <= count; i++) {
            step = (Step){edge, step.last, edge_parameter(edge, (double)i / count), step.to, step.to, 0};
            if (!edge->degenerate) step.to = curve_point(&edge->curve, step.last);
            if (edge->curve.kind != CURVE_LINE) step.bulge = STEP_BULGE * distance(step.from, step.to);
            PUSH(arena, steps, step);
            const Box around = step_box(&step, 0);
            box_include(box, around.low);
            box_include(box, around.high);
        }
    }
    return box_tree_build(arena, steps.at, steps.count, step_box, NULL);
}

static Samples sample_face(Arena *arena, const Outline *outline, double share) {
    const Surface *surface = &outline->face->surface;
    const int least = surface->kind == SURFACE_PLANE ? TRIES_ON_PLANE
                      : surface_is_freeform(surface) ? TRIES_ON_FREEFORM
                                                     : TRIES_ON_PRIMITIVE;
    const Places places = outline_sample(arena, outline, least + (int)share);
    const Samples points = {NEW(arena, Vec3, places.count), places.count, places.count};
    for (int i = 0; i < places.count; i++) points.at[i] = surface_point(surface, places.at[i]);
    return points;
}

static Box face_box(const void *locator, int f) { return ((const Locator *)locator)->boxes[f]; }

const Locator *locator_build(Arena *arena, const Shell *shell, int samples) {
    const int count = shell->faces.count;
    Box *edge_boxes = NEW(arena, Box, shell->edges.count);
    Locator *locator = NEW(arena, Locator, 1);
    *locator = (Locator){.shell = shell,
                         .outlines = NEW(arena, Outline, count),
                         .samples = NEW(arena, Samples, count),
                         .boxes = NEW(arena, Box, count),
                         .sides = edge_sides(arena, shell),
                         .steps = tree_of_steps(arena, shell, edge_boxes)};
    double area = 0;
    EACH (face, shell->faces) area += fabs(face->area);
    for (int f = 0; f < count; f++) {
        const Face *face = &shell->faces.at[f];
        locator->outlines[f] = outline_build(arena, shell, face);
        locator->samples[f] = sample_face(arena, &locator->outlines[f], greater(samples * face->area / area, 0));
        Box box = box_empty();
        EACH (point, locator->samples[f]) box_include(&box, *point);
        EACH (use, face->wires.at[0]) {
            box_include(&box, edge_boxes[use->edge].low);
            box_include(&box, edge_boxes[use->edge].high);
        }
        const double bulge = face->surface.kind == SURFACE_PLANE ? 0 : FACE_BULGE * box_diagonal(&box);
        locator->boxes[f] = box_widened(box, bulge + face->gap);
    }
    locator->faces = box_tree_build(arena, locator, count, face_box, NULL);
    return locator;
}

// Infinite where the foot lies outside the face: one of its edges is nearer then.
static double face_distance(const void *items, int f, const Nearest *nearest) {
    const Locator *locator = items;
    const Surface *surface = &locator->shell->faces.at[f].surface;
    if (!(box_distance(&locator->boxes[f], nearest->point) < nearest->away)) return INFINITY;
    const bool freeform = surface_is_freeform(surface);
    if (!freeform && !(surface_distance(surface, nearest->point) < nearest->away)) return INFINITY;
    const Vec2 at = surface_parameters(surface, nearest->point);
    const double away =
        freeform ? distance(surface_point(surface, at), nearest->point) : surface_distance(surface, nearest->point);
    return away < nearest->away && outline_holds(&locator->outlines[f], at) ? away : INFINITY;
}

// Of the two faces of an edge, the one that the point stands more squarely over tells its side.
static Footing beside_edge(const Locator *locator, const Nearest *nearest) {
    const Step *step = (const Step *)locator->steps.items + nearest->item;
    const int *sides = locator->sides[step->edge - locator->shell->edges.at];
    double over[2];
    for (int k = 0; k < 2; k++) over[k] = face_foot(&locator->shell->faces.at[sides[k]], nearest->point).distance;
    const int k = fabs(over[1]) > fabs(over[0]);
    return (Footing){sides[k], copysign(nearest->away, over[k])};
}

Footing locate(const Locator *locator, Vec3 point, int likely, double enough) {
    Nearest edge = {point, enough, enough, -1}; // most vertices of an exported mesh lie on one
    box_tree_nearest(&locator->steps, step_distance, &edge);
    if (edge.item >= 0) return beside_edge(locator, &edge);
    Nearest face = {point, INFINITY, enough, -1};
    face.away = face_distance(locator, likely, &face);
    if (isfinite(face.away)) face.item = likely;
    edge.away = face.away;
    if (face.away > enough) box_tree_nearest(&locator->steps, step_distance, &edge);
    if (edge.item >= 0) face = (Nearest){point, edge.away, enough, -1};
    box_tree_nearest(&locator->faces, face_distance, &face);
    if (face.item < 0) return beside_edge(locator, &edge);
    return (Footing){face.item, copysign(face.away, face_foot(&locator->shell->faces.at[face.item], point).distance)};
}
