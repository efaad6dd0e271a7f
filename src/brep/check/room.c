// The edges are cut into nearly straight steps, and two that may be too near are halved until that is decided.
#include "brep/check/room.h"

#include "base/box_tree.h"
#include "base/groups.h"

// A step lies within this many times the distance of its middle from its chord,
static const double BULGE = 1.5;
// and a spline's within this share of its length, should it bend both ways.
static const double WAVE = 0.01;
// Steps that the wire joins need be no farther apart than this share of the way between them.
static const double DOUBLING_BACK = 0.02;
// A cusp is plain if its reach is this many times its gap, and its edges are the second number times as long.
static const double DEEP_CUSP = 100, SHORT_CUSP = 8;
static const double STEP_ANGLE = 70 * DEGREE; // of a circle
enum { MOST_HALVINGS = 24 };

typedef struct {
    const Edge *edge;
    double first, last; // parameters
    Vec3 from, to;
    double bulge;
    double before, after; // the lengths of the edge on either side
    double gap;
} Step;

typedef struct {
    const Shell *shell;
    const Step *steps;
    int own;
    double clearance;
    bool tight;
} Search;

static double length_of(const Step *step) { return distance(step->from, step->to); }

static double segments_distance(const Step *a, const Step *b) {
    const Vec3 u = sub(a->to, a->from), v = sub(b->to, b->from), w = sub(a->from, b->from);
    const double uu = dot(u, u), uv = dot(u, v), vv = dot(v, v), determinant = uu * vv - uv * uv;
    double s = determinant > 0 ? clamp((uv * dot(v, w) - vv * dot(u, w)) / determinant, 0, 1) : 0;
    const double t = vv > 0 ? clamp((uv * s + dot(v, w)) / vv, 0, 1) : 0;
    s = uu > 0 ? clamp((uv * t - dot(u, w)) / uu, 0, 1) : 0;
    return norm(sub(add_scaled(w, u, s), scale(v, t)));
}

// Along their edges, or infinite if those do not meet. `ends` gets the way in which each leads to the other.
static double way_between(const Step *a, const Step *b, int ends[2]) {
    double way = INFINITY;
    if (a->edge == b->edge) {
        ends[1] = !(ends[0] = a->first < b->first);
        way = a->last == b->first || b->last == a->first ? 0 : fabs(a->before - b->before) - length_of(ends[0] ? a : b);
    }
    for (int i = 0; i < 2; i++)
        for (int k = 0; k < 2; k++) {
            const double through = (i ? a->after : a->before) + (k ? b->after : b->before);
            if ((i ? a->edge->end : a->edge->start) != (k ? b->edge->end : b->edge->start) || through >= way) continue;
            way = through;
            ends[0] = i;
            ends[1] = k;
        }
    return way;
}

static bool are_apart(const Step *a, const Step *b, double clearance, int halvings) {
    int ends[2] = {0, 0};
    const double way = way_between(a, b, ends), bulges = a->bulge + b->bulge;
    if (way == 0) {
        const Vec3 u = scale(sub(a->to, a->from), ends[0] ? -1 : 1), v = scale(sub(b->to, b->from), ends[1] ? -1 : 1);
        const double bends = 4 * (a->bulge / norm(u) + b->bulge / norm(v)), opening = distance(unit(u), unit(v));
        const double needed = clearance * (a->gap + b->gap);
        if (opening - bends > lesser(2 * DOUBLING_BACK, needed / lesser(norm(u), norm(v))) &&
            (bulges == 0 || opening - bends > 2 * DOUBLING_BACK))
            return true;
        if (opening + bends <= 2 * DOUBLING_BACK) return false;
    } else {
        const double needed = lesser(clearance * (a->gap + b->gap), DOUBLING_BACK * way);
        const double away = segments_distance(a, b);
        if (away - bulges > needed) return true;
        if (away + bulges <= needed) return false;
    }
    if (halvings == MOST_HALVINGS || !(bulges > 0)) return false;
    const Step *whole = a->bulge > b->bulge ? a : b, *other = whole == a ? b : a;
    Step low = *whole, high = *whole;
    low.last = high.first = (whole->first + whole->last) / 2;
    low.to = high.from = curve_point(&whole->edge->curve, low.last);
    low.bulge = high.bulge = whole->bulge / 4;
    low.after += length_of(&high);
    high.before += length_of(&low);
    return are_apart(&low, other, clearance, halvings + 1) && are_apart(&high, other, clearance, halvings + 1);
}

static Box step_box(const void *steps, int i) {
    const Step *step = (const Step *)steps + i;
    Box box = {step->from, step->from};
    box_include(&box, step->to);
    return box_widened(box, step->bulge);
}

static double edge_extent(const Edge *edge) {
    return (edge->last - edge->first) * (edge->curve.kind == CURVE_CIRCLE ? edge->curve.major : 1);
}

bool meet_in_plain_cusp(const Shell *shell, const Edge *a, const Edge *b) {
    if (a == b || a->curve.kind > CURVE_CIRCLE || b->curve.kind > CURVE_CIRCLE) return false;
    const int ends[2] = {a->start, a->end};
    int shared = 0;
    bool plain = false;
    for (int k = 0; k < 2; k++) {
        const Vertex *vertex = &shell->vertices.at[ends[k]];
        if (ends[k] != b->start && ends[k] != b->end) continue;
        shared++;
        plain = vertex->reach > DEEP_CUSP * vertex->tolerance &&
                SHORT_CUSP * vertex->reach < lesser(edge_extent(a), edge_extent(b));
    }
    return shared == 1 && plain;
}

static void visit_step(void *context, int i) {
    Search *search = context;
    if (i == search->own || search->tight) return;
    const Step *a = &search->steps[search->own], *b = &search->steps[i];
    if (b->gap > a->gap || (b->gap == a->gap && i > search->own)) return;
    search->tight = !meet_in_plain_cusp(search->shell, a->edge, b->edge) && !are_apart(a, b, search->clearance, 0);
}

typedef LIST(Step) Steps;

static void add_steps(Arena *arena, const Shell *shell, const Edge *edge, Steps *steps) {
    const int first = steps->count;
    const int count =
        edge->curve.kind == CURVE_CIRCLE ? 1 + (int)((edge->last - edge->first) / STEP_ANGLE) : edge_steps(edge);
    const double gap = end_tolerance(shell, edge);
    Step step = {edge, .last = edge->first, .to = curve_point(&edge->curve, edge->first)};
    double length = 0;
    for (int i = 1; i <= count; i++) {
        step = (Step){edge, step.last, edge_parameter(edge, (double)i / count), step.to, .before = length, .gap = gap};
        step.to = curve_point(&edge->curve, step.last);
        length += length_of(&step);
        if (edge->curve.kind != CURVE_LINE)
            step.bulge =
                BULGE * segment_distance(curve_point(&edge->curve, (step.first + step.last) / 2), step.from, step.to);
        if (edge->curve.kind == CURVE_SPLINE) step.bulge += WAVE * length_of(&step);
        PUSH(arena, *steps, step);
    }
    for (int i = first; i + 1 < steps->count; i++) steps->at[i].after = length - steps->at[i + 1].before;
}

bool has_room(Arena *scratch, const Shell *shell, const Face *face, double clearance) {
    const ArenaMark start = arena_mark(scratch);
    Ranking edges = {0};
    EACH (wire, face->wires)
        EACH (use, *wire)
            if (!shell->edges.at[use->edge].degenerate) PUSH(scratch, edges, (Ranked){0, use->edge});
    sort_ranked(edges.at, edges.count);
    Steps steps = {0};
    for (int i = 0; i < edges.count; i++)
        if (!i || edges.at[i].index != edges.at[i - 1].index)
            add_steps(scratch, shell, &shell->edges.at[edges.at[i].index], &steps);
    const BoxTree tree = box_tree_build(scratch, steps.at, steps.count, step_box, NULL);
    Search search = {.shell = shell, .steps = steps.at, .clearance = clearance};
    for (; search.own < steps.count && !search.tight; search.own++) {
        const Box around = box_widened(step_box(steps.at, search.own), 2 * clearance * steps.at[search.own].gap);
        box_tree_visit(&tree, &around, visit_step, &search);
    }
    arena_rewind(scratch, start);
    return !search.tight;
}
