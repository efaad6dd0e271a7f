#include "products/drawing/edges.h"

// Faces that bend by less than this along a whole edge are tangent. Free-form faces meet no more smoothly.
static const double TANGENT_ANGLE = 2 * DEGREE;
enum { BEND_PROBES = 5 };

// The faces at an edge. The second is NULL where the shell is open.
typedef struct {
    const Face *faces[2];
} Sides;

static const Sides *sides_of_edges(Arena *arena, const Shell *shell) {
    Sides *sides = NEW(arena, Sides, shell->edges.count);
    EACH (face, shell->faces)
        EACH (wire, face->wires)
            EACH (use, *wire) sides[use->edge].faces[sides[use->edge].faces[0] != NULL] = face;
    return sides;
}

static bool same_frame(const Frame *a, const Frame *b) {
    return distance(a->origin, b->origin) == 0 && distance(a->x, b->x) == 0 && distance(a->z, b->z) == 0;
}

// Besides a face's own seam, that between the parts into which a face that goes all round was cut.
static bool is_seam(Sides sides) {
    if (!sides.faces[1]) return false;
    const Surface *a = &sides.faces[0]->surface, *b = &sides.faces[1]->surface;
    return a == b || (a->kind == b->kind && surface_periods(a).u > 0 && same_frame(&a->frame, &b->frame) &&
                      sides.faces[0]->region == sides.faces[1]->region && a->radius == b->radius &&
                      a->tube == b->tube && a->angle == b->angle);
}

static Layer layer_of(const Edge *edge, Sides sides) {
    if (!sides.faces[1]) return LAYER_OPEN;
    if (sides.faces[0]->reason && sides.faces[1]->reason) return LAYER_FACET;
    for (int i = 0; i < BEND_PROBES; i++) {
        const Vec3 point = curve_point(&edge->curve, edge_parameter(edge, (i + 0.5) / BEND_PROBES));
        if (angle_between(face_foot(sides.faces[0], point).normal, face_foot(sides.faces[1], point).normal) >
            TANGENT_ANGLE)
            return LAYER_SHARP;
    }
    return LAYER_TANGENT;
}

static bool continues(const Edge *a, const Edge *b) {
    if (a->curve.kind != b->curve.kind || a->last != b->first) return false;
    if (a->curve.kind != CURVE_SPLINE) return same_frame(&a->curve.frame, &b->curve.frame);
    return a->curve.spline.basis.knots == b->curve.spline.basis.knots;
}

Strokes shell_strokes(Arena *arena, const Shell *shell) {
    const Sides *sides = sides_of_edges(arena, shell);
    const Edge *edges = shell->edges.at;
    const int count = shell->edges.count;
    bool *starts = NEW(arena, bool, count);
    int *valence = NEW(arena, int, shell->vertices.count), *leaving = ints_filled(arena, shell->vertices.count, -1);
    for (int e = 0; e < count; e++) {
        starts[e] = !edges[e].degenerate && sides[e].faces[0] && !is_seam(sides[e]);
        if (!starts[e]) continue;
        valence[edges[e].start]++;
        valence[edges[e].end]++;
        leaving[edges[e].start] = e;
    }
    int *next = ints_filled(arena, count, -1);
    for (int e = 0; e < count; e++) {
        const int after = starts[e] && valence[edges[e].end] == 2 ? leaving[edges[e].end] : -1;
        if (after >= 0 && continues(&edges[e], &edges[after])) next[e] = after;
    }
    for (int e = 0; e < count; e++)
        if (next[e] >= 0) starts[next[e]] = false;
    Strokes strokes = {0};
    for (int e = 0; e < count; e++) {
        if (!starts[e]) continue;
        Stroke stroke = {edges[e], layer_of(&edges[e], sides[e])};
        for (int piece = next[e]; piece >= 0; piece = next[piece]) stroke.edge.last = edges[piece].last;
        PUSH(arena, strokes, stroke);
    }
    return strokes;
}
