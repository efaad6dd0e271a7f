// Where two edges of a face leave a vertex side by side, within each other's gaps, a reader finds that they overlap.
// The face loses that spike: the longer edge is cut back, and the shorter takes its place along the face beyond.
#include "brep/wire/builder.h"
#include "model/outline.h"

#include <string.h>

enum { PROBES = 4 };
// A spike that is narrower than this many tolerances is the mesh's own rounding, whatever its gaps.
static const double ROUNDING = 4;
// A cusp is searched for crossings in steps that grow by this factor, up to this share of an edge,
static const double GROWTH = 1.4, CUSP_SHARE = 0.25;
// for as long as its edges are within this many times their gaps of each other.
static const double SIDE_BY_SIDE = 2;
// Edges that have parted by more than this angle where they cross form a corner, and no cusp.
static const double CUSP = 10 * DEGREE;
// OpenCASCADE excuses edges that cross within this many times the width of their vertex.
static const double EXCUSED = 10;

typedef struct {
    Builder *b;
    EdgeSides *sides;
    int face, tip;
} Spike;

static int other_end(const Edge *edge, int vertex) { return edge->start == vertex ? edge->end : edge->start; }

static int face_beyond(const Spike *s, int e) { return s->sides[e][s->sides[e][0] == s->face]; }

static double parameter_on(const Edge *edge, Vec3 point) {
    const double t = curve_parameter(&edge->curve, point);
    return clamp(unwrap(t, edge_parameter(edge, 0.5), curve_period(&edge->curve)), edge->first, edge->last);
}

static Vec3 nearest_on(const Edge *edge, Vec3 point) { return curve_point(&edge->curve, parameter_on(edge, point)); }

static Wire *wire_with(const Face *face, int edge, int *place) {
    for (Wire *wire = face->wires.at;; wire++)
        for (*place = 0; *place < wire->count; ++*place)
            if (wire->at[*place].edge == edge) return wire;
}

static void take_out(const Spike *s, int f, int edge) {
    int place;
    Face *face = &s->b->shell->faces.at[f];
    Wire *wire = wire_with(face, edge, &place);
    for (wire->count--; place < wire->count; place++) wire->at[place] = wire->at[place + 1];
    face->mended = true;
}

// Gives an edge a pcurve in the same turn of a face's surface as another, which may be itself.
static void renew_pcurve(const Spike *s, int f, int edge, int like) {
    int place;
    const Shell *shell = s->b->shell;
    const Face *face = &shell->faces.at[f];
    if (face->surface.kind == SURFACE_PLANE) return;
    const Wire *wire = wire_with(face, like, &place);
    const Domain domain = domain_about(s->b, face, coedge_parameters(shell, &face->surface, &wire->at[place], 0.5));
    wire = wire_with(face, edge, &place);
    wire->at[place].pcurve = edge_pcurve(s->b, face->region, &domain, &shell->edges.at[edge]);
}

// Puts an edge that ends at the tip into a face's wire, between another edge and the tip.
static void put_in(const Spike *s, int f, int edge, int beside) {
    int place;
    const Shell *shell = s->b->shell;
    Wire *wire = wire_with(&shell->faces.at[f], beside, &place);
    const bool after = coedge_end(shell, &wire->at[place]) == s->tip;
    PUSH(s->b->arena, *wire, (Coedge){0});
    for (int i = wire->count - 1; i > place + after; i--) wire->at[i] = wire->at[i - 1];
    wire->at[place + after] = (Coedge){.edge = edge, .forward = (shell->edges.at[edge].end == s->tip) == after};
    renew_pcurve(s, f, edge, beside);
    shell->faces.at[f].mended = true;
}

static void move_end(Edge *edge, int from, int to, double t) {
    *(edge->start == from ? &edge->first : &edge->last) = t;
    *(edge->start == from ? &edge->start : &edge->end) = to;
}

static void cut_back(const Spike *s, int edge, int vertex, double t) {
    move_end(&s->b->shell->edges.at[edge], s->tip, vertex, t);
    for (int k = 0; k < 2; k++) renew_pcurve(s, s->sides[edge][k], edge, edge);
}

// Whether an edge lies within the gaps of the other, and of the face beyond that, which may end before it gets there.
static bool runs_along(const Spike *s, int one, int other) {
    const Shell *shell = s->b->shell;
    const Edge *shorter = &shell->edges.at[one], *longer = &shell->edges.at[other];
    const Vertex *far = &shell->vertices.at[other_end(shorter, s->tip)];
    const Surface *beyond = &shell->faces.at[face_beyond(s, other)].surface;
    const double reach = greater(longer->tolerance + far->tolerance, ROUNDING * s->b->scale.tolerance);
    bool near = distance(far->point, nearest_on(longer, far->point)) < reach;
    for (int i = 0; i <= PROBES && near; i++) {
        const Vec3 point = curve_point(&shorter->curve, edge_parameter(shorter, (double)i / PROBES));
        near = distance(point, nearest_on(longer, point)) < reach + shorter->tolerance &&
               distance(point, surface_point(beyond, surface_parameters(beyond, point))) < reach + shorter->tolerance;
    }
    return near;
}

static bool meet_at_tip(const Spike *s, int f, int one, int other) {
    int place;
    const Wire *wire = wire_with(&s->b->shell->faces.at[f], one, &place);
    const int step = coedge_end(s->b->shell, &wire->at[place]) == s->tip ? 1 : wire->count - 1;
    return wire->at[(place + step) % wire->count].edge == other;
}

static bool remove_spike(const Spike *s, int shorter, int longer) {
    const Shell *shell = s->b->shell;
    const Edge *cut = &shell->edges.at[longer];
    const int far = other_end(&shell->edges.at[shorter], s->tip), beyond = face_beyond(s, longer);
    const double t = parameter_on(cut, shell->vertices.at[far].point);
    const bool whole = far == other_end(cut, s->tip), slit = face_beyond(s, shorter) == beyond;
    if (!(whole || (t > cut->first && t < cut->last)) || (slit && !meet_at_tip(s, beyond, shorter, longer)))
        return false;
    take_out(s, s->face, shorter);
    if (slit)
        take_out(s, beyond, shorter);
    else
        put_in(s, beyond, shorter, longer);
    s->sides[shorter][s->sides[shorter][1] == s->face] = beyond;
    if (whole) {
        take_out(s, s->face, longer);
        take_out(s, beyond, longer);
    } else
        cut_back(s, longer, far, t);
    return true;
}

// Whether a short step passes through a face, inside its wires.
static bool pierces(const Builder *b, const Face *face, Vec3 from, Vec3 to) {
    const double before = face_foot(face, from).distance, after = face_foot(face, to).distance;
    if (!(before * after < 0)) return false;
    const Outline outline = outline_build(b->scratch, b->shell, face);
    return outline_holds(&outline, surface_parameters(&face->surface, mix(from, to, before / (before - after))));
}

// The parameter of an edge just past the last place where it crosses the other, or the face beyond that. NAN if none.
static double past_crossings(const Spike *s, int one, int other) {
    const Shell *shell = s->b->shell;
    const Edge *edge = &shell->edges.at[one], *beside = &shell->edges.at[other];
    const double gaps = edge->tolerance + beside->tolerance, end = edge->start == s->tip ? edge->first : edge->last;
    const Vec3 along = curve_derivative(&edge->curve, end);
    const double width = shell->vertices.at[s->tip].tolerance / norm(along);
    double past = NAN, side_before = 0;
    Vec3 before = {0, 0, 0};
    for (int i = 0; gaps > ROUNDING / 2 * s->b->scale.tolerance; i++) {
        const double step = width * pow(GROWTH, i), t = edge->start == s->tip ? end + step : end - step;
        const Vec3 point = curve_point(&edge->curve, t), aside = sub(point, nearest_on(beside, point));
        if (!(step > 0 && step < CUSP_SHARE * (edge->last - edge->first) && norm(aside) < SIDE_BY_SIDE * gaps)) break;
        const Vec3 normal = surface_foot(&shell->faces.at[s->face].surface, point).normal;
        const double side = dot(aside, cross(normal, along));
        const bool crosses = (side * side_before < 0 && step > EXCUSED * width) ||
                             (i && pierces(s->b, &shell->faces.at[face_beyond(s, other)], before, point));
        if (crosses && norm(aside) < CUSP * step * norm(along)) past = t;
        side_before = side;
        before = point;
    }
    return past;
}

// Where edges cross before they part, the spike reaches that far.
static bool blunt_cusp(const Spike *s, int one, int other) {
    Builder *b = s->b;
    const double t = face_beyond(s, one) == face_beyond(s, other) ? NAN : past_crossings(s, one, other);
    if (isnan(t)) return false;
    Edge piece = b->shell->edges.at[one];
    const int vertex = add_vertex(b, curve_point(&piece.curve, t));
    b->shell->vertices.at[vertex].tolerance = piece.tolerance;
    move_end(&piece, other_end(&piece, s->tip), vertex, t);
    const int added = add_edge(b, piece);
    memcpy(s->sides[added], s->sides[one], sizeof *s->sides);
    for (int k = 0; k < 2; k++) put_in(s, s->sides[one][k], added, one);
    cut_back(s, one, vertex, t);
    remove_spike(s, added, other);
    return true;
}

bool remove_spikes(Builder *b) {
    const ArenaMark start = arena_mark(b->scratch);
    const Shell *shell = b->shell;
    const int room = 2 * shell->edges.count; // for the edges that cusps add
    Spike s = {.b = b, .sides = NEW(b->scratch, EdgeSides, room)};
    memcpy(s.sides, edge_sides(b->scratch, shell), shell->edges.count * sizeof *s.sides);
    bool any = false;
    for (; s.face < shell->faces.count; s.face++)
        EACH (wire, shell->faces.at[s.face].wires)
            for (int i = 0; i < wire->count; i++) {
                const int in = wire->at[i].edge, out = wire->at[(i + 1) % wire->count].edge;
                s.tip = coedge_end(shell, &wire->at[i]);
                if (!may_be_mended(b, &shell->edges.at[in], s.sides[in]) ||
                    !may_be_mended(b, &shell->edges.at[out], s.sides[out]))
                    continue;
                if ((runs_along(&s, in, out) && remove_spike(&s, in, out)) ||
                    (runs_along(&s, out, in) && remove_spike(&s, out, in))) {
                    i = max_int(i - 2, -1);
                    any = true;
                } else if (shell->edges.count < room)
                    any |= blunt_cusp(&s, in, out) || blunt_cusp(&s, out, in);
            }
    arena_rewind(b->scratch, start);
    return any;
}
