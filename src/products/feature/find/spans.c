// Cuts guides at their crossings, and keeps the spans that lie on faces or continue them.
#include "products/feature/find/cells.h"

// With more guides than this, each is continued only as far as the next face, which bounds the number of cells.
enum { MOST_ENDLESS_GUIDES = 40 };
// A spline is searched for crossings in so many steps, and each that is found is narrowed to rounding.
enum { SPLINE_STEPS = 64, BISECTIONS = 40 };
// Lines at a smaller sine do not cross.
static const double PARALLEL = 1e-9;

static double offset_from(const Curve *curve, Vec3 point) {
    const Vec3 offset = sub(point, curve->frame.origin);
    return curve->kind == CURVE_LINE ? cross(curve->frame.x, offset).z : norm(offset) - curve->major;
}

static Places spline_crossings(Arena *arena, const Curve *spline, const Curve *other, double near) {
    Places found = {0};
    const double length = basis_end(&spline->spline.basis);
    bool touches[2];
    for (int end = 0; end < 2; end++) {
        const Vec3 tip = curve_point(spline, end * length), foot = curve_point(other, curve_parameter(other, tip));
        touches[end] = distance(tip, foot) < near;
        if (touches[end]) PUSH(arena, found, foot);
    }
    for (int i = touches[0]; other->kind != CURVE_SPLINE && i < SPLINE_STEPS - touches[1]; i++) {
        Range range = {length * i / SPLINE_STEPS, length * (i + 1) / SPLINE_STEPS};
        const bool starts_left = offset_from(other, curve_point(spline, range.low)) > 0;
        if (starts_left == (offset_from(other, curve_point(spline, range.high)) > 0)) continue;
        for (int k = 0; k < BISECTIONS; k++) {
            const double middle = (range.low + range.high) / 2;
            *((offset_from(other, curve_point(spline, middle)) > 0) == starts_left ? &range.low : &range.high) = middle;
        }
        PUSH(arena, found, curve_point(spline, range.low));
    }
    return found;
}

// The crossings of a circle with the line through `foot` that is square to the way from its centre.
static Places circle_crossings(Arena *arena, const Curve *circle, Vec3 foot, Vec3 along, double overlap, double near) {
    Places found = {0};
    const double away = distance(foot, circle->frame.origin);
    if (fabs(overlap) <= near) PUSH(arena, found, foot);
    for (int side = -1; overlap > near && side <= 1; side += 2)
        PUSH(arena, found,
             add_scaled(foot, along, side * sqrt(greater(circle->major * circle->major - away * away, 0))));
    return found;
}

Places guide_crossings(Arena *arena, const Curve *a, const Curve *b, double near) {
    if (a->kind < b->kind) return guide_crossings(arena, b, a, near);
    if (a->kind == CURVE_SPLINE) return spline_crossings(arena, a, b, near);
    Places found = {0};
    const Vec3 origin = a->frame.origin;
    if (a->kind == CURVE_LINE) {
        const double sine = cross(a->frame.x, b->frame.x).z;
        if (fabs(sine) > PARALLEL) PUSH(arena, found, add_scaled(origin, a->frame.x, offset_from(b, origin) / sine));
        return found;
    }
    if (b->kind == CURVE_LINE)
        return circle_crossings(arena, a, curve_point(b, curve_parameter(b, origin)), b->frame.x,
                                a->major - fabs(offset_from(b, origin)), near);
    const double apart = distance(origin, b->frame.origin);
    if (apart < near) return found;
    const Vec3 towards = unit(sub(b->frame.origin, origin));
    const double reach = (apart * apart + a->major * a->major - b->major * b->major) / (2 * apart);
    return circle_crossings(arena, a, add_scaled(origin, towards, clamp(reach, -a->major, a->major)),
                            cross(WORLD.z, towards),
                            lesser(a->major + b->major - apart, apart - fabs(a->major - b->major)), near);
}

static bool in_box(const Cells *cells, Vec3 point) { return box_distance(&cells->box, point) <= cells->near; }

// Gives each guide its vertices, by rising parameter.
static Ranking *find_stops(Run *run, Cells *cells) {
    Arena *scratch = run->scratch;
    Ranking *stops = NEW(scratch, Ranking, cells->guides.count);
    Places points = {0};
    for (int a = 0; a < cells->guides.count; a++) {
        const Curve *curve = &cells->guides.at[a].curve;
        for (int b = 0; b < a; b++) {
            const Curve *other = &cells->guides.at[b].curve;
            const Places found = guide_crossings(scratch, curve, other, cells->near);
            EACH (point, found) {
                if (!in_box(cells, *point)) continue;
                PUSH(scratch, stops[a], (Ranked){curve_parameter(curve, *point), points.count});
                PUSH(scratch, stops[b], (Ranked){curve_parameter(other, *point), points.count});
                PUSH(scratch, points, *point);
            }
        }
    }
    for (int g = 0; g < cells->guides.count; g++) {
        if (stops[g].count) continue;
        PUSH(scratch, stops[g], (Ranked){0, points.count});
        PUSH(scratch, points, curve_point(&cells->guides.at[g].curve, 0));
    }
    int *sets = sets_new(scratch, points.count);
    const PointTree tree = point_tree_build(scratch, points.at, points.count);
    Ints close = {0};
    for (int p = 0; p < points.count; p++) {
        close.count = 0;
        point_tree_within(&tree, points.at[p], cells->near, scratch, &close);
        EACH (other, close) sets_join(sets, p, *other);
    }
    cells->vertices.count = cells->vertices.capacity = sets_number(sets, points.count);
    cells->vertices.at = NEW(run->arena, Vec3, cells->vertices.count);
    for (int p = points.count - 1; p >= 0; p--) cells->vertices.at[sets[p]] = points.at[p];
    for (int g = 0; g < cells->guides.count; g++) {
        EACH (stop, stops[g]) stop->index = sets[stop->index];
        sort_ranked(stops[g].at, stops[g].count);
    }
    return stops;
}

static bool is_real(const Guide *guide, Range range, double near) {
    const double slack = 2 * near / (guide->curve.kind == CURVE_CIRCLE ? guide->curve.major : 1);
    const int turns = guide->curve.kind == CURVE_CIRCLE ? 2 : 0;
    EACH (stretch, guide->stretches)
        for (int turn = -turns; turn <= turns; turn++) {
            const double shared =
                lesser(range.high, stretch->high + turn * TURN) - greater(range.low, stretch->low + turn * TURN);
            if (shared > lesser(slack, (range.high - range.low) / 2)) return true;
        }
    return false;
}

typedef LIST(Span) Spans;

static Spans spans_between(Arena *scratch, const Cells *cells, int g, Ranking stops) {
    const Guide *guide = &cells->guides.at[g];
    const double period = guide->curve.kind == CURVE_CIRCLE ? TURN : 0;
    Spans spans = {0};
    for (int i = 0; i < stops.count - (period == 0); i++) {
        const Ranked from = stops.at[i], to = stops.at[(i + 1) % stops.count];
        const Range range = {from.key, to.key + (i + 1 == stops.count ? period : 0)};
        if (from.index == to.index && (period == 0 || range.high - range.low < PI)) continue;
        PUSH(scratch, spans, (Span){g, range, {from.index, to.index}, is_real(guide, range, cells->near)});
    }
    return spans;
}

// An arc that runs smoothly into another face is a rounded corner, and the rest of its circle means nothing.
static bool ends_smoothly(const Cells *cells, const Span *span, int end, Ints guides) {
    const Curve *curve = &cells->guides.at[span->guide].curve;
    const Vec3 vertex = cells->vertices.at[span->ends[end]];
    const Vec3 along = unit(curve_derivative(curve, end ? span->range.high : span->range.low));
    EACH (g, guides) {
        const Curve *other = &cells->guides.at[*g].curve;
        const Vec3 there = unit(curve_derivative(other, curve_parameter(other, vertex)));
        if (*g != span->guide && norm(cross(along, there)) < TANGENT_ANGLE) return true;
    }
    return false;
}

// `real_at` lists the guides that have a face at each vertex.
static void keep_spans(Run *run, Cells *cells, Spans spans, const Ints *real_at) {
    const bool round = spans.count && cells->guides.at[spans.at[0].guide].curve.kind == CURVE_CIRCLE;
    bool *kept = NEW(run->scratch, bool, spans.count);
    for (int start = 0; start < spans.count; start++) {
        kept[start] |= spans.at[start].real;
        for (int end = 0; end < 2 && spans.at[start].real; end++) {
            if (round && ends_smoothly(cells, &spans.at[start], end, real_at[spans.at[start].ends[end]])) continue;
            for (int s = start + 2 * end - 1; round || (s >= 0 && s < spans.count); s += 2 * end - 1) {
                s = (s + spans.count) % spans.count;
                if (spans.at[s].real) break;
                kept[s] = true;
                if (cells->guides.count > MOST_ENDLESS_GUIDES && real_at[spans.at[s].ends[end]].count) break;
            }
        }
    }
    for (int s = 0; s < spans.count; s++) {
        const Span *span = &spans.at[s];
        const Vec3 middle = curve_point(&cells->guides.at[span->guide].curve, (span->range.low + span->range.high) / 2);
        if (kept[s] && in_box(cells, middle)) PUSH(run->arena, cells->spans, *span);
    }
}

void cut_into_spans(Run *run, Cells *cells) {
    const ArenaMark mark = arena_mark(run->scratch);
    const Ranking *stops = find_stops(run, cells);
    Spans *spans = NEW(run->scratch, Spans, cells->guides.count);
    Ints *real_at = NEW(run->scratch, Ints, cells->vertices.count);
    for (int g = 0; g < cells->guides.count; g++) {
        spans[g] = spans_between(run->scratch, cells, g, stops[g]);
        EACH (span, spans[g])
            for (int end = 0; end < 2 && span->real; end++) PUSH(run->scratch, real_at[span->ends[end]], g);
    }
    for (int g = 0; g < cells->guides.count; g++) keep_spans(run, cells, spans[g], real_at);
    arena_rewind(run->scratch, mark);
}
