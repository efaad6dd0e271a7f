// From chosen cells to the lines, arcs and splines of a sketch.
#include "products/feature/find/cells.h"

#include "products/feature/find/spline_fit.h"

enum { SPLINE_SAMPLES = 400 };
// How far a sketch's spline may be from the face, as a share of the part's size.
static const double SPLINE_SLACK = 2e-5;

typedef struct {
    Run *run;
    const Part *part;
    const Cells *cells;
} Tracer;

static const Curve *curve_of(const Cells *cells, int side) {
    return &cells->guides.at[cells->spans.at[side / 2].guide].curve;
}

static Vec3 heading(const Cells *cells, int side, int end) {
    const Range range = cells->spans.at[side / 2].range;
    return scale(unit(curve_derivative(curve_of(cells, side), end != side % 2 ? range.high : range.low)),
                 side % 2 ? -1 : 1);
}

// Whether one segment goes on from a side into the next.
static bool continues(const Cells *cells, int side, int next) {
    const Curve *a = curve_of(cells, side), *b = curve_of(cells, next);
    return a == b || (a->kind == CURVE_SPLINE && b->kind == CURVE_SPLINE &&
                      angle_between(heading(cells, side, 1), heading(cells, next, 0)) < TANGENT_ANGLE);
}

// A vertex stands for all crossings near it. This is the one of the two guides that meet here.
static Vec3 corner(const Tracer *tracer, int side, int next) {
    const Cells *cells = tracer->cells;
    Vec3 best = cells->vertices.at[cells->spans.at[next / 2].ends[next % 2]];
    const Vec3 vertex = best;
    double least = 2 * cells->near;
    const Places found =
        guide_crossings(tracer->run->scratch, curve_of(cells, side), curve_of(cells, next), cells->near);
    EACH (point, found) {
        if (distance(*point, vertex) < least) best = *point;
        least = lesser(least, distance(*point, vertex));
    }
    return vec3(round_length(tracer->part, best.x), round_length(tracer->part, best.y), 0);
}

static Segment spline_over(const Tracer *tracer, Ints sides, Vec3 from, Vec3 to) {
    Arena *scratch = tracer->run->scratch;
    Places line = {0};
    EACH (side, sides)
        for (int i = 0; i < SPLINE_SAMPLES; i++)
            PUSH(scratch, line, side_point(tracer->cells, *side, (double)i / SPLINE_SAMPLES));
    line.at[0] = from;
    PUSH(scratch, line, to);
    Segment spline =
        spline_along(tracer->run->arena, line, steps_needed(scratch, line, SPLINE_SLACK * tracer->part->size));
    if (is_closed_spline(&spline)) return spline;
    spline.tangents[0] = heading(tracer->cells, sides.at[0], 0);
    spline.tangents[1] = heading(tracer->cells, sides.at[sides.count - 1], 1);
    return spline;
}

static Segment segment_over(const Tracer *tracer, Ints sides, Vec3 from, Vec3 to) {
    const Cells *cells = tracer->cells;
    Arena *arena = tracer->run->arena;
    const Curve *curve = curve_of(cells, sides.at[0]);
    if (curve->kind == CURVE_LINE) return segment_through(arena, SEGMENT_LINE, (Vec3[]){from, to}, 2);
    if (curve->kind == CURVE_SPLINE) return spline_over(tracer, sides, from, to);
    if (distance(from, to) == 0) {
        Segment circle = segment_through(arena, SEGMENT_CIRCLE, &curve->frame.origin, 1);
        circle.width = 2 * curve->major;
        return circle;
    }
    double length = 0;
    EACH (side, sides) length += span_length(cells, *side / 2);
    const Vec3 middle = side_point(cells, sides.at[0], length / 2 / span_length(cells, sides.at[0] / 2));
    return segment_through(arena, SEGMENT_ARC, (Vec3[]){from, middle, to}, 3);
}

static Contour contour_over(const Tracer *tracer, Ints loop) {
    const Cells *cells = tracer->cells;
    const int count = loop.count;
    int first = 0;
    while (first < count && continues(cells, loop.at[(first + count - 1) % count], loop.at[first])) first++;
    int *sides = NEW(tracer->run->scratch, int, count);
    for (int i = 0; i < count; i++) sides[i] = loop.at[(first + i) % count];
    const Vec3 start = first < count ? corner(tracer, sides[count - 1], sides[0]) : side_point(cells, sides[0], 0);
    Contour contour = {0};
    Vec3 from = start;
    for (int begin = 0, end = 1; end <= count; end++) {
        if (end < count && continues(cells, sides[end - 1], sides[end])) continue;
        const Vec3 to = end < count ? corner(tracer, sides[end - 1], sides[end]) : start;
        PUSH(tracer->run->arena, contour, segment_over(tracer, (Ints){sides + begin, end - begin, 0}, from, to));
        begin = end;
        from = to;
    }
    name_rectangle(tracer->run->arena, &contour);
    return contour;
}

static double loop_area(const Cells *cells, Ints loop) {
    enum { STEPS = 8 };
    const Vec3 origin = side_point(cells, loop.at[0], 0);
    double area = 0;
    EACH (side, loop)
        for (int i = 0; i < STEPS; i++)
            area += cross(sub(side_point(cells, *side, (double)i / STEPS), origin),
                          sub(side_point(cells, *side, (i + 1.0) / STEPS), origin))
                        .z /
                    2;
    return area;
}

void outline_cells(Run *run, const Part *part, const Cells *cells, const bool *chosen, Sketch *sketch) {
    Arena *scratch = run->scratch;
    const ArenaMark mark = arena_mark(scratch);
    const Tracer tracer = {run, part, cells};
    const int sides = 2 * cells->spans.count;
    int *sets = join_cells(scratch, cells, chosen), *profile_of_set = ints_filled(scratch, cells->count, -1);
    bool *traced = NEW(scratch, bool, sides);
    for (int start = 0; start < sides; start++) {
        if (traced[start] || !is_border(cells, chosen, start)) continue;
        Ints loop = {0};
        for (int side = start; !traced[side];) {
            traced[side] = true;
            PUSH(scratch, loop, side);
            for (side = cells->next[side]; !is_border(cells, chosen, side);) side = cells->next[side ^ 1];
        }
        int *index = &profile_of_set[sets_root(sets, cells->cell_of[start])];
        if (*index < 0) {
            *index = sketch->profiles.count;
            PUSH(run->arena, sketch->profiles, (Profile){0});
        }
        Profile *profile = &sketch->profiles.at[*index];
        const Contour contour = contour_over(&tracer, loop);
        PUSH(run->arena, *profile, contour);
        if (loop_area(cells, loop) < 0) continue;
        profile->at[profile->count - 1] = profile->at[0];
        profile->at[0] = contour;
    }
    arena_rewind(scratch, mark);
}
