#include "recognise/freeform/seat.h"

#include "recognise/freeform/area.h"

enum { MOST_STEPS = 6 };

// A gap of this many accuracies is worth closing, and a bend must leave less than the second share of it.
static const double WIDE = 1.5, GAIN = 0.8;
// How strongly a pole holds its place, against a point. It keeps a bend local.
static const double DAMPING = 0.04;
// A slope of one in this many weighs as much as a gap of the accuracy. It keeps a bend gentle.
static const double TENSION = 25;
// A bend that turns the surface by more than this anywhere is worse than the gap.
static const double MOST_TILT = 12 * DEGREE;

// The poles for a basis that has all the sheet's knots along u and more (Piegl and Tiller, algorithm A5.1).
static Sheet with_knots_along_u(Arena *arena, const Sheet *sheet, const Basis *finer) {
    const int degree = finer->degree, width = sheet->v.count;
    Sheet out = {.u = {degree, sheet->u.count, NEW(arena, double, finer->count + degree + 1)},
                 .v = sheet->v,
                 .poles = NEW(arena, Vec3, finer->count * width)};
    double *knots = out.u.knots;
    for (int i = 0; i <= sheet->u.count + degree; i++) knots[i] = sheet->u.knots[i];
    for (int i = 0; i < sheet->u.count * width; i++) out.poles[i] = sheet->poles[i];
    for (int k = degree + 1; out.u.count < finer->count; k++) {
        const double knot = finer->knots[k];
        if (knots[k] == knot) continue;
        for (int i = out.u.count; i >= k - degree; i--)
            for (int j = 0; j < width; j++) {
                Vec3 *pole = out.poles + (size_t)i * width + j;
                *pole = i >= k ? pole[-width]
                               : mix(pole[-width], *pole, (knot - knots[i]) / (knots[i + degree] - knots[i]));
            }
        for (int i = ++out.u.count + degree; i >= k; i--) knots[i] = i > k ? knots[i - 1] : knot;
    }
    return out;
}

static Sheet transposed(Arena *arena, Sheet sheet) {
    const Sheet out = {.u = sheet.v, .v = sheet.u, .poles = NEW(arena, Vec3, sheet.u.count * sheet.v.count)};
    for (int i = 0; i < sheet.u.count; i++)
        for (int j = 0; j < sheet.v.count; j++) out.poles[j * sheet.u.count + i] = sheet.poles[i * sheet.v.count + j];
    return out;
}

static const Sheet *displaced(Arena *arena, const Sheet *sheet, const Sheet *by) {
    Sheet *sum = NEW(arena, Sheet, 1);
    const Sheet half = transposed(arena, with_knots_along_u(arena, sheet, &by->u));
    *sum = transposed(arena, with_knots_along_u(arena, &half, &by->v));
    for (int k = 0; k < by->u.count * by->v.count; k++) sum->poles[k] = add(sum->poles[k], by->poles[k]);
    sum->landmarks = sheet->landmarks;
    sum->landmark_at = sheet->landmark_at;
    return sum;
}

static Vec3 normal_of(const Cloud *gaps, Vec3 du, Vec3 dv) { return cross(du, gaps->curve ? vec3(0, 0, 1) : dv); }

// What the displacement leaves of each gap, with the sign of its side. Returns the largest.
static double gaps_left(const Sheet *by, const Cloud *gaps, const Vec3 *normals, double *left) {
    double largest = 0;
    for (int i = 0; i < gaps->count; i++) {
        const Vec3 off = sub(gaps->points[i], sheet_at(by, gaps->at[i]).point);
        left[i] = copysign(norm(off), dot(off, normals[i]));
        largest = greater(largest, norm(off));
    }
    return largest;
}

static bool is_gentle(const Sheet *sheet, const Sheet *by, const Cloud *gaps, const Vec3 *normals) {
    for (int i = 0; i < gaps->count; i++) {
        const SheetPoint on = sheet_at(sheet, gaps->at[i]), move = sheet_at(by, gaps->at[i]);
        if (angle_between(normals[i], normal_of(gaps, add(on.du, move.du), add(on.dv, move.dv))) > MOST_TILT)
            return false;
    }
    return true;
}

Surface seated_surface(Arena *arena, Arena *scratch, const Surface *surface, Points points, double accuracy) {
    Surface seated = *surface;

    const ArenaMark start = arena_mark(scratch);
    const Sheet *sheet = surface->sheet;
    const Cloud gaps = {.points = NEW(scratch, Vec3, points.count),
                        .at = NEW(scratch, Vec2, points.count),
                        .vertices = points.count,
                        .count = points.count,
                        .curve = surface->kind == SURFACE_EXTRUSION,
                        .damping = DAMPING,
                        .tension = TENSION * accuracy};
    Vec3 *normals = NEW(scratch, Vec3, points.count);
    double widest = 0, *left = NEW(scratch, double, points.count);
    for (int i = 0; i < points.count; i++) {
        const Vec3 place = gaps.curve ? profile_place(surface, points.at[i]) : points.at[i];
        const SheetPoint on = sheet_at(sheet, gaps.at[i] = sheet_nearest(sheet, place));
        gaps.points[i] = sub(place, on.point);
        normals[i] = normal_of(&gaps, on.du, on.dv);
        widest = greater(widest, norm(gaps.points[i]));
    }
    Sheet by = {.u = sheet->u, .v = sheet->v}, best = {0};
    double least = widest;
    bool solved = widest > WIDE * accuracy && solve_poles(scratch, &gaps, &by);
    for (int step = 1; solved; step++) {
        const double gap = gaps_left(&by, &gaps, normals, left);
        if (gap < GAIN * least && is_gentle(sheet, &by, &gaps, normals)) {
            best = by;
            least = gap;
        }
        solved =
            gap > accuracy && step < MOST_STEPS && add_knots(scratch, &gaps, left, greater(accuracy, gap / 3), &by);
    }
    if (best.poles) seated.sheet = displaced(arena, sheet, &best);
    arena_rewind(scratch, start);
    return seated;
}
