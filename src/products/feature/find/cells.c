#include "products/feature/find/cells.h"

enum { CHORDS_PER_STRIP = 4, MOST_STRIPS = 512, SPLINE_CHORDS = 256 };
// A look from a chord starts at the root of this share of it, which is irrational and so abreast of no vertex.
static const double LOOK_SHARE_SQUARED = 0.2;
// Chords must follow a circle more closely than the triangles of its face do.
static const double CHORD_ANGLE = 4 * DEGREE;

Vec3 side_point(const Cells *cells, int side, double share) {
    const Span *span = &cells->spans.at[side / 2];
    const double t = span->range.low + (side % 2 ? 1 - share : share) * (span->range.high - span->range.low);
    return curve_point(&cells->guides.at[span->guide].curve, t);
}

// A spline's parameter is its length.
double span_length(const Cells *cells, int span) {
    const Span *s = &cells->spans.at[span];
    const Curve *curve = &cells->guides.at[s->guide].curve;
    return (s->range.high - s->range.low) * (curve->kind == CURVE_CIRCLE ? curve->major : 1);
}

// Sides are sorted by where they are a little way out, which also orders those that leave in one direction.
static void link_sides(Run *run, Cells *cells) {
    const int sides = 2 * cells->spans.count;
    int *starts = NEW(run->scratch, int, sides);
    for (int side = 0; side < sides; side++) starts[side] = cells->spans.at[side / 2].ends[side % 2];
    const Groups fans = groups_by_key(run->scratch, starts, sides, cells->vertices.count);
    Ranked *order = NEW(run->scratch, Ranked, sides);
    cells->next = NEW(run->arena, int, sides);
    for (int v = 0; v < fans.count; v++) {
        const Ints fan = group_at(&fans, v);
        double step = INFINITY;
        EACH (side, fan) step = lesser(step, span_length(cells, *side / 2) / 3);
        for (int i = 0; i < fan.count; i++) {
            const int side = fan.at[i];
            const Vec3 out =
                sub(side_point(cells, side, step / span_length(cells, side / 2)), side_point(cells, side, 0));
            order[i] = (Ranked){atan2(out.y, out.x), side};
        }
        sort_ranked(order, fan.count);
        for (int i = 0; i < fan.count; i++) cells->next[order[(i + 1) % fan.count].index ^ 1] = order[i].index;
    }
}

static int strip_at(const Cells *cells, double y) {
    const double share = (y - cells->box.low.y) / (cells->box.high.y - cells->box.low.y);
    return (int)clamp(share * cells->strips.count, 0, cells->strips.count - 1);
}

static void lay_chords(Arena *arena, Cells *cells) {
    for (int s = 0; s < cells->spans.count; s++) {
        const Span *span = &cells->spans.at[s];
        const Curve *curve = &cells->guides.at[span->guide].curve;
        const double range = span->range.high - span->range.low;
        int steps = 1;
        if (curve->kind == CURVE_CIRCLE)
            steps = 3 + (int)(range / lesser(CHORD_ANGLE, sqrt(2 * cells->sag / curve->major)));
        if (curve->kind == CURVE_SPLINE) steps = 3 + (int)(SPLINE_CHORDS * range / basis_end(&curve->spline.basis));
        Vec3 from = cells->vertices.at[span->ends[0]];
        for (int i = 1; i <= steps; i++) {
            const Vec3 to = i < steps ? side_point(cells, 2 * s, (double)i / steps) : cells->vertices.at[span->ends[1]];
            PUSH(arena, cells->chords, (Chord){from, to, s});
            from = to;
        }
    }
    cells->strips.count = min_int(1 + cells->chords.count / CHORDS_PER_STRIP, MOST_STRIPS);
    cells->strips.at = NEW(arena, Ints, cells->strips.count);
    for (int c = 0; c < cells->chords.count; c++) {
        const Chord *chord = &cells->chords.at[c];
        const int last = strip_at(cells, greater(chord->from.y, chord->to.y) + cells->sag);
        for (int s = strip_at(cells, lesser(chord->from.y, chord->to.y) - cells->sag); s <= last; s++)
            PUSH(arena, cells->strips.at[s], c);
    }
}

// The side that faces the point from lower x, or -1.
static int side_before(const Cells *cells, Vec3 point, double *x) {
    int side = -1;
    *x = -INFINITY;
    EACH (c, cells->strips.at[strip_at(cells, point.y)]) {
        const Chord *chord = &cells->chords.at[*c];
        if ((chord->from.y > point.y) == (chord->to.y > point.y)) continue;
        const double at = mix(chord->from, chord->to, (point.y - chord->from.y) / (chord->to.y - chord->from.y)).x;
        if (at >= point.x || at <= *x) continue;
        *x = at;
        side = 2 * chord->span + (chord->to.y > chord->from.y);
    }
    return side;
}

// The inner side of the arc between which and its chord the point lies, or -1.
static int side_over(const Cells *cells, Vec3 point) {
    int side = -1;
    double least = INFINITY;
    EACH (c, cells->strips.at[strip_at(cells, point.y)]) {
        const Chord *chord = &cells->chords.at[*c];
        const Vec3 from = sub(chord->from, point), to = sub(chord->to, point);
        if (dot(from, to) >= 0 || cross(from, to).z >= 0) continue;
        const Curve *curve = &cells->guides.at[cells->spans.at[chord->span].guide].curve;
        if (curve->kind != CURVE_CIRCLE || curve->major > least || distance(point, curve->frame.origin) > curve->major)
            continue;
        least = curve->major;
        side = 2 * chord->span;
    }
    return side;
}

int cell_at(const Cells *cells, Vec3 point) {
    double x;
    point.x = greater(point.x, cells->box.low.x + cells->near); // on the axis of a revolution, which is no border
    if (box_distance(&cells->box, point) > 0) return 0;
    const int over = side_over(cells, point), side = over >= 0 ? over : side_before(cells, point, &x);
    return side < 0 ? 0 : cells->cell_of[side];
}

// Entry 0 of the sets is the outside, and entry 1 + s is side s. Looking along -x from a rising chord shows another
// side of the same cell, which joins an island to the cell around it, and a point that lies well within.
static void find_cells(Run *run, Cells *cells) {
    const int sides = 2 * cells->spans.count;
    int *sets = sets_new(run->scratch, sides + 1);
    double *room = NEW(run->scratch, double, sides), *leftmost = NEW(run->scratch, double, sides + 1);
    Vec3 *within = NEW(run->scratch, Vec3, sides);
    for (int side = 0; side < sides; side++) sets_join(sets, 1 + side, 1 + cells->next[side]);
    int *loop_of = NEW(run->scratch, int, sides), *seen = ints_filled(run->scratch, sides + 1, -1);
    double *area = NEW(run->scratch, double, sides + 1);
    for (int side = 0; side < sides; side++) loop_of[side] = sets_root(sets, 1 + side);
    EACH (chord, cells->chords) {
        const double rise = chord->to.y - chord->from.y, swept = cross(chord->from, chord->to).z;
        area[loop_of[2 * chord->span]] += swept;
        area[loop_of[2 * chord->span + 1]] -= swept;
        if (fabs(rise) < cells->near / 2) continue;
        const int side = 2 * chord->span + (rise < 0), loop = loop_of[side];
        const Vec3 on_chord = mix(chord->from, chord->to, sqrt(LOOK_SHARE_SQUARED));
        const Vec3 from = add_scaled(on_chord, WORLD.x, -cells->near / 100); // so that it does not see itself
        double x;
        const int facing = side_before(cells, from, &x);
        if (facing >= 0 && (from.x - x) * fabs(rise) > room[side]) {
            room[side] = (from.x - x) * fabs(rise);
            within[side] = vec3((from.x + x) / 2, from.y, 0);
        }
        if ((facing >= 0 && loop_of[facing] == loop) || (seen[loop] >= 0 && from.x >= leftmost[loop])) continue;
        seen[loop] = facing + 1;
        leftmost[loop] = from.x;
    }
    for (int loop = 1; loop <= sides; loop++)
        if (seen[loop] >= 0 && area[loop] <= 0) sets_join(sets, loop, seen[loop]);
    cells->count = sets_number(sets, sides + 1);
    cells->cell_of = COPY(run->arena, sets + 1, sides);
    cells->inner = NEW(run->arena, Vec3, cells->count);
    double *most = NEW(run->scratch, double, cells->count);
    for (int side = 0; side < sides; side++) {
        const int cell = cells->cell_of[side];
        if (room[side] > most[cell]) cells->inner[cell] = within[side];
        most[cell] = greater(most[cell], room[side]);
    }
}

void cells_build(Run *run, Cells *cells) {
    const ArenaMark mark = arena_mark(run->scratch);
    cut_into_spans(run, cells);
    link_sides(run, cells);
    lay_chords(run->arena, cells);
    find_cells(run, cells);
    arena_rewind(run->scratch, mark);
}

int *join_cells(Arena *arena, const Cells *cells, const bool *chosen) {
    int *sets = sets_new(arena, cells->count);
    for (int side = 0; side < 2 * cells->spans.count; side += 2)
        if (chosen[cells->cell_of[side]] && chosen[cells->cell_of[side + 1]])
            sets_join(sets, cells->cell_of[side], cells->cell_of[side + 1]);
    return sets;
}
