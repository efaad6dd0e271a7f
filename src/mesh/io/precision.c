#include "mesh/io/precision.h"

#include "base/groups.h"

#include <float.h>

enum {
    SAMPLED_POINTS = 1500, // all points of a file are rounded alike, so a sample tells
    SAMPLED_EDGES = 6000,
    INDEX_BITS = 26, // two indices of points share the digits of a double
    // With fewer distinct values, a designer's own round numbers would pass for rounding.
    LEAST_VALUES = 24,
    FEWEST_DIGITS = 4, // significant ones; fewer are a designer's
    MOST_DIGITS = 9,   // more keep all of single precision
};

// A coarser step than this share of the diagonal is the designer's grid, not the file's.
static const double COARSEST_STEP = 5e-4;
// Rounding leaves a last digit other than 0 and 5 four times in five. Designers mostly end on those two.
static const double LEAST_ODD_SHARE = 0.5;
// The distance that rounding three coordinates to one step can make, and a margin for the error of a fit.
static const double STEPS_PER_POINT = 1.2;

// A value this near to a single-precision one, as a share of their spacing, is that one printed in decimals.
static const double PRINTING_ERROR = 0.1;
// Rounding to single precision moves a value by half of that spacing, and then it may be printed.
static const double SINGLE_ERROR = 0.5 + PRINTING_ERROR;
// Dividing by a decimal step is not exact. As a share of the step.
static const double STEP_ERROR = 1e-6;
// A smaller value is a zero with round-off, and tells nothing.
static const double LEAST_MAGNITUDE = 1e-30;
// Within so many diagonals of the origin, doubles have often been single once. Farther out they are as good as they
// look.
static const double NEAR_DIAGONALS = 16;

static const double FLAT = 1e-9;         // radians; triangles that bend less lie in one plane
static const double SHARP = 40 * DEGREE; // those that bend more meet in a designed edge
// A step of more than this share of the diagonal may be as large as a detail.
static const double COARSE_STEP = 5e-5;
// Such a step is believed only if this share of the edges bend gently: a third do on a cylinder with its ends.
static const double LEAST_GENTLE_SHARE = 0.1;

typedef struct {
    double *at;
    int count;
} Values;

static double float_spacing(double value) { return value > 0 ? ldexp(FLT_EPSILON, ilogb(value)) : 0; }

static Values distinct_magnitudes(Arena *arena, const Vec3 *points, Ints corners) {
    const int count = corners.count, stride = 1 + count / SAMPLED_POINTS;
    double *all = NEW(arena, double, 3 * (count / stride + 1));
    int taken = 0, kept = 0;
    for (int i = 0; i < count; i += stride)
        for (int axis = 0; axis < 3; axis++) all[taken++] = fabs(component(points[corners.at[i]], axis));
    sort_doubles(all, taken);
    for (int i = 0; i < taken; i++)
        if (all[i] > (kept ? all[kept - 1] : LEAST_MAGNITUDE)) all[kept++] = all[i];
    return (Values){all, kept};
}

static double digit_step(double value, int digits) { return pow(10, floor(log10(value)) + 1 - digits); }

// Whether the values were rounded to multiples of `grid`, or else to `digits` significant digits.
static bool rounded_to(Values values, double grid, int digits) {
    int telling = 0, odd = 0;
    EACH (value, values) {
        const double step = grid > 0 ? grid : digit_step(*value, digits), steps = round(*value / step);
        const double slack = SINGLE_ERROR * float_spacing(*value) + STEP_ERROR * step;
        if (fabs(*value - steps * step) > slack) return false;
        if (4 * slack > step) continue; // any single-precision value would have passed
        telling++;
        odd += fmod(steps, 5) != 0;
    }
    return telling >= LEAST_VALUES && odd >= LEAST_ODD_SHARE * telling;
}

static bool all_single_precision(Values values) {
    EACH (value, values)
        if (fabs(*value - (float)*value) > PRINTING_ERROR * float_spacing(*value)) return false;
    return true;
}

static Vec3 normal_at(const Vec3 *points, Ints corners, int corner) {
    const int *v = corners.at + corner / 3 * 3;
    return cross(sub(points[v[1]], points[v[0]]), sub(points[v[2]], points[v[0]]));
}

// Of the edges that bend, the share that do so gently. Rounding matters only there: on curved faces, and on slanted
// ones that it has warped. Where there is none, each number is as the designer chose it, however round.
static double gentle_share(Arena *scratch, const Vec3 *points, Ints corners) {
    const int stride = 1 + corners.count / (3 * SAMPLED_EDGES);
    Ranking edges = {0};
    for (int h = 0; h < corners.count; h++) {
        const int a = corners.at[h], b = corners.at[h % 3 == 2 ? h - 2 : h + 1];
        if (min_int(a, b) % stride == 0)
            PUSH(scratch, edges, (Ranked){ldexp(min_int(a, b), INDEX_BITS) + max_int(a, b), h});
    }
    sort_ranked(edges.at, edges.count);
    int bent = 0, gentle = 0, shared = 0;
    for (int i = 1; i < edges.count; i++) {
        if (edges.at[i].key != edges.at[i - 1].key) continue;
        const int h = edges.at[i].index, other = edges.at[i - 1].index;
        const double angle = angle_between(normal_at(points, corners, h), normal_at(points, corners, other));
        const double bend = corners.at[h] == corners.at[other] ? PI - angle : angle;
        shared++;
        bent += bend > FLAT;
        gentle += bend > FLAT && bend < SHARP;
    }
    const bool cracked = 4 * shared < edges.count; // it tells nothing then
    return cracked ? 1 : (double)gentle / max_int(bent, 1);
}

double coordinate_precision(Arena *scratch, const Vec3 *points, Ints corners) {
    Box box = box_empty();
    EACH (corner, corners) box_include(&box, points[*corner]);
    double largest = 0;
    for (int axis = 0; axis < 3; axis++)
        largest = greater(largest, greater(-component(box.low, axis), component(box.high, axis)));
    const double size = box_diagonal(&box);
    const ArenaMark mark = arena_mark(scratch);
    const Values values = distinct_magnitudes(scratch, points, corners);
    const double near = float_spacing(lesser(largest, NEAR_DIAGONALS * size));
    const double single = all_single_precision(values) ? float_spacing(largest) : near;
    double decimal = 0;
    for (int digits = FEWEST_DIGITS; digits <= MOST_DIGITS && decimal == 0; digits++) {
        const double step = digit_step(largest * (1 - 1e-9), digits); // 100 has the digits of 99.9
        if (step <= COARSEST_STEP * size && (rounded_to(values, step, 0) || rounded_to(values, 0, digits)))
            decimal = step;
    }
    const double step = single + decimal, gentle = step > near ? gentle_share(scratch, points, corners) : 1;
    arena_rewind(scratch, mark);
    return STEPS_PER_POINT * (gentle > (step > COARSE_STEP * size ? LEAST_GENTLE_SHARE : 0) ? step : near);
}
