// Least-squares fitting of a B-spline sheet with fairing. It starts with one patch and adds knots where the error is.
// After each step the points take the parameters of their nearest points on the sheet, which irons out the roughness
// of the first parameters, so that the next step has only the shape to follow.
#include "freeform/area.h"

#include <lapacke.h>

enum { MOST_STEPS = 22, MANY_POLES = 500, MOST_POLES = 3000 };

// The sheet runs on beyond its points by this share, since an edge bulges beyond its chords.
static const double MARGIN = 0.04;

// The weights of bending, and of its change, against a vertex. The second lets circles be.
static const double STIFFNESS = 2e-3, FAIRNESS = 1.5e-2;
// A step that leaves more than this share of the error has gained nothing.
static const double NO_GAIN = 0.9;
enum { MOST_IDLE_STEPS = 4 };
// Between two vertices the sheet keeps pace with their edge to within this share of its length, or it has a fold.
static const double SLIDE = 0.2;
// A sheet that cannot reach the accuracy is still better than a split, up to this many times that.
static const double GOOD_ENOUGH = 4;
// With many poles, an error of the first number of accuracies will do, and one of the second calls for a split.
static const double NEARLY = 2, HOPELESS = 40;
// A knot is worth its poles if it gains this share of what one in the other direction would.
static const double WORTHWHILE = 0.4;

// A function that barely reaches a vertex cannot be used to correct it.
static const double FAINT = 0.02;

// The normal equations as a band. Poles are numbered along the shorter side first, which keeps the band narrow.
typedef struct {
    int count, half_width, u_stride, v_stride;
    double *band, *right;
} System;

static void add_row(System *s, const int *poles, const double *factors, int count, Vec3 value) {
    const size_t rows = (size_t)s->half_width + 1;
    for (int a = 0; a < count; a++) {
        double *column = s->band + rows * poles[a];
        for (int b = 0; b < count; b++)
            if (poles[b] >= poles[a]) column[poles[b] - poles[a]] += factors[a] * factors[b];
        for (int axis = 0; axis < 3; axis++)
            s->right[axis * s->count + poles[a]] += factors[a] * component(value, axis);
    }
}

static void add_point(System *s, const Sheet *sheet, Vec2 at, Vec3 point, double weight) {
    const BasisValues u = basis_at(&sheet->u, at.u), v = basis_at(&sheet->v, at.v);
    int poles[(SPLINE_DEGREE + 1) * (SPLINE_DEGREE + 1)], count = 0;
    double factors[(SPLINE_DEGREE + 1) * (SPLINE_DEGREE + 1)];
    for (int i = 0; i <= sheet->u.degree; i++)
        for (int j = 0; j <= sheet->v.degree; j++) {
            poles[count] = (u.first + i) * s->u_stride + (v.first + j) * s->v_stride;
            factors[count++] = weight * u.value[i] * v.value[j];
        }
    add_row(s, poles, factors, count, scale(point, weight));
}

// The factors of the poles from `first` on in a pole of the derivative of that order, scaled to a step of the net.
static void difference(const Basis *basis, int first, int order, double *factors) {
    double table[SPLINE_DEGREE + 1][SPLINE_DEGREE + 1] = {{1}, {0, 1}, {0, 0, 1}, {0, 0, 0, 1}};
    const double *knots = basis->knots + first,
                 step = (knots[SPLINE_DEGREE + order] - knots[1]) / (SPLINE_DEGREE + order - 1);
    for (int level = 1; level <= order; level++)
        for (int i = 0; i + level <= order; i++)
            for (int k = 0; k <= order; k++)
                table[i][k] = (table[i + 1][k] - table[i][k]) * step * (SPLINE_DEGREE + 1 - level) /
                              (knots[i + SPLINE_DEGREE + 1] - knots[i + level]);
    double size = 0;
    for (int k = 0; k <= order; k++) size += fabs(table[0][k]);
    for (int k = 0; k <= order; k++) factors[k] = table[0][k] * (1 << order) / greater(size, 1 << order);
}

static void add_fairing(System *s, const Basis *along, int along_stride, int lines, int line_stride) {
    for (int order = 2; order <= along->degree; order++)
        for (int first = 0; first + order < along->count; first++) {
            int poles[SPLINE_DEGREE + 1];
            double factors[SPLINE_DEGREE + 1];
            difference(along, first, order, factors);
            for (int k = 0; k <= order; k++) factors[k] *= order == 2 ? STIFFNESS : FAIRNESS;
            for (int line = 0; line < lines; line++) {
                for (int k = 0; k <= order; k++) poles[k] = (first + k) * along_stride + line * line_stride;
                add_row(s, poles, factors, order + 1, vec3(0, 0, 0));
            }
        }
}

static bool solve_poles(Arena *scratch, const Cloud *cloud, Sheet *sheet) {
    const int nu = sheet->u.count, nv = sheet->v.count;
    sheet->poles = NEW(scratch, Vec3, nu * nv);
    const ArenaMark start = arena_mark(scratch);
    System s = {.count = nu * nv, .u_stride = nv <= nu ? nv : 1, .v_stride = nv <= nu ? 1 : nu};
    s.half_width = sheet->u.degree * s.u_stride + sheet->v.degree * s.v_stride;
    s.band = NEW(scratch, double, (size_t)(s.half_width + 1) * s.count);
    s.right = NEW(scratch, double, 3 * s.count);
    for (int i = 0; i < cloud->count; i++)
        add_point(&s, sheet, cloud->at[i], sub(cloud->points[i], cloud->points[0]),
                  i < cloud->vertices ? 1 : cloud->between[i - cloud->vertices].weight);
    add_fairing(&s, &sheet->u, s.u_stride, nv, s.v_stride);
    add_fairing(&s, &sheet->v, s.v_stride, nu, s.u_stride);
    const bool solved = LAPACKE_dpbsv_work(LAPACK_COL_MAJOR, 'L', s.count, s.half_width, 3, s.band, s.half_width + 1,
                                           s.right, s.count) == 0;
    for (int k = 0; k < s.count; k++) {
        const int at = k / nv * s.u_stride + k % nv * s.v_stride;
        sheet->poles[k] = add(cloud->points[0], vec3(s.right[at], s.right[s.count + at], s.right[2 * s.count + at]));
    }
    if (cloud->on_axis[0]) sheet->poles[0].x = 0;
    if (cloud->on_axis[1]) sheet->poles[nu - 1].x = 0;
    arena_rewind(scratch, start);
    return solved;
}

static Basis single_span(Arena *scratch, const Cloud *cloud, int direction) {
    if (direction && cloud->curve) return (Basis){0, 1, NEW(scratch, double, 2)};
    double low = INFINITY, high = -INFINITY;
    for (int i = 0; i < cloud->count; i++) {
        low = lesser(low, parameter(cloud->at[i], direction));
        high = greater(high, parameter(cloud->at[i], direction));
    }
    // Beyond a long profile the margin is about one facet: a cubic that runs on for many curls back.
    const double margin =
        (high - low) * lesser(MARGIN, (cloud->curve ? 1 : 4 + 100 * direction) / (double)cloud->vertices * 2);
    const Basis basis = {SPLINE_DEGREE, SPLINE_DEGREE + 1, NEW(scratch, double, 2 * SPLINE_DEGREE + 2)};
    for (int i = 0; i <= SPLINE_DEGREE; i++) {
        basis.knots[i] = cloud->on_axis[0] ? low : low - margin;
        basis.knots[i + SPLINE_DEGREE + 1] = cloud->on_axis[1] ? high : high + margin;
    }
    return basis;
}

static Basis halved(Arena *scratch, const Basis *basis, const bool *spans) {
    Basis finer = {basis->degree, basis->count, NEW(scratch, double, 2 * basis->count + basis->degree + 1)};
    for (int i = 0, out = 0; i <= basis->count + basis->degree; i++) {
        finer.knots[out++] = basis->knots[i];
        if (i < basis->degree || i >= basis->count || !spans[i - basis->degree]) continue;
        finer.knots[out++] = (basis->knots[i] + basis->knots[i + 1]) / 2;
        finer.count++;
    }
    return finer;
}

// About how much of the vertices' squared error each span's new knot would remove: the error is projected onto each
// function of the finer basis in turn.
static double *gains_of(Arena *scratch, const Sheet *finer, int direction, const Basis *coarse, const Cloud *cloud,
                        const double *errors) {
    const int count = finer->u.count * finer->v.count;
    double *moment = NEW(scratch, double, count), *mass = NEW(scratch, double, count),
           *gains = NEW(scratch, double, coarse->count);
    for (int p = 0; p < cloud->count; p++) {
        if (errors[p] == 0) continue;
        const BasisValues u = basis_at(&finer->u, cloud->at[p].u), v = basis_at(&finer->v, cloud->at[p].v);
        for (int i = 0; i <= finer->u.degree; i++)
            for (int j = 0; j <= finer->v.degree; j++) {
                const int k = (u.first + i) * finer->v.count + v.first + j;
                moment[k] += u.value[i] * v.value[j] * errors[p];
                mass[k] += u.value[i] * v.value[j] * u.value[i] * v.value[j];
            }
    }
    for (int k = 0; k < count; k++) {
        const double *knots = direction ? finer->v.knots + k % finer->v.count : finer->u.knots + k / finer->v.count;
        gains[basis_at(coarse, (knots[1] + knots[2] + knots[3]) / 3).first] +=
            moment[k] * moment[k] / (mass[k] + FAINT);
    }
    return gains;
}

// Halves the spans that hold a vertex whose error is above `limit`: along u, along v, or both, whichever gains enough
// for the poles that it costs.
static bool add_knots(Arena *scratch, const Cloud *cloud, const double *errors, double limit, Sheet *sheet) {
    const int directions = cloud->curve ? 1 : 2;
    Basis *bases[2] = {&sheet->u, &sheet->v};
    bool *spans[2];
    double *gains[2];
    for (int d = 0; d < directions; d++) {
        spans[d] = NEW(scratch, bool, bases[d]->count);
        for (int i = 0; i < cloud->count; i++)
            if (fabs(errors[i]) > limit) spans[d][basis_at(bases[d], parameter(cloud->at[i], d)).first] = true;
        Sheet finer = *sheet;
        *(d ? &finer.v : &finer.u) = halved(scratch, bases[d], spans[d]);
        gains[d] = gains_of(scratch, &finer, d, bases[d], cloud, errors);
    }
    bool *wanted[2] = {NEW(scratch, bool, sheet->u.count), NEW(scratch, bool, sheet->v.count)};
    for (int i = 0; i < cloud->count; i++) {
        if (fabs(errors[i]) <= limit) continue;
        const int at[2] = {basis_at(&sheet->u, cloud->at[i].u).first, basis_at(&sheet->v, cloud->at[i].v).first};
        for (int d = 0; d < directions; d++)
            wanted[d][at[d]] |= cloud->curve || gains[d][at[d]] * bases[d]->count >=
                                                    WORTHWHILE * gains[1 - d][at[1 - d]] * bases[1 - d]->count;
    }
    for (int d = 0; d < directions; d++) *bases[d] = halved(scratch, bases[d], wanted[d]);
    const int poles = sheet->u.count * sheet->v.count;
    return poles <= min_int(MOST_POLES, 64 + 4 * cloud->vertices) && solve_poles(scratch, cloud, sheet);
}

static double offset_of(const Sheet *sheet, Vec3 point, Vec2 at) {
    const SheetPoint on = sheet_at(sheet, at);
    const Vec3 off = sub(point, on.point);
    return copysign(norm(off), dot(off, cross(on.du, on.dv)));
}

// Moves the parameters to the nearest points, and returns the largest error. Between the vertices that is what goes
// beyond the leeway: a ripple.
static double reproject(const Sheet *sheet, Cloud *cloud, double *errors) {
    double largest = 0;
    for (int i = 0; i < cloud->count; i++) {
        const Between *between = i < cloud->vertices ? NULL : &cloud->between[i - cloud->vertices];
        cloud->at[i] = between ? mean_parameters(cloud, between) : sheet_descend(sheet, cloud->points[i], cloud->at[i]);
        errors[i] = offset_of(sheet, cloud->points[i], cloud->at[i]);
        if (between && fabs(errors[i]) > between->leeway)
            errors[i] = offset_of(sheet, cloud->points[i], sheet_descend(sheet, cloud->points[i], cloud->at[i]));
        if (between)
            errors[i] = copysign(greater(fabs(errors[i]) - between->leeway, 0) / (between->known ? 1 : 2), errors[i]);
        largest = greater(largest, fabs(errors[i]));
    }
    return largest;
}

static bool folds(const Sheet *sheet, const Cloud *cloud, double slack) {
    for (int i = cloud->vertices; i < cloud->count; i++) {
        const Between *between = &cloud->between[i - cloud->vertices];
        const Vec3 from = cloud->points[between->from];
        const double length =
            greater(distance(from, cloud->points[between->to]), distance(from, cloud->points[between->third]));
        if (!(distance(cloud->points[i], sheet_at(sheet, cloud->at[i]).point) <= SLIDE * length + slack)) return true;
    }
    return false;
}

double approximate(Arena *scratch, Cloud *cloud, double accuracy, Sheet *best) {
    Sheet sheet = {.u = single_span(scratch, cloud, 0), .v = single_span(scratch, cloud, 1)};
    if (!(basis_end(&sheet.u) > basis_start(&sheet.u)) || !solve_poles(scratch, cloud, &sheet)) return INFINITY;
    Cloud trial = *cloud;
    trial.at = COPY(scratch, cloud->at, cloud->count);
    const Vec2 *first = COPY(scratch, cloud->at, cloud->count);
    const double extent =
        cloud->curve ? basis_end(&sheet.u) - basis_start(&sheet.u)
                     : lesser(basis_end(&sheet.u) - basis_start(&sheet.u), basis_end(&sheet.v) - basis_start(&sheet.v));
    double *errors = NEW(scratch, double, cloud->count), least = INFINITY, record = INFINITY;
    for (int step = 0, idle = 0; step < MOST_STEPS && idle < MOST_IDLE_STEPS; step++) {
        const double error = reproject(&sheet, &trial, errors);
        // A sheet that is still far off would scramble the parameters.
        const bool rough = error > extent / (cloud->curve ? 2.0 * cloud->vertices : 25);
        if (error < lesser(least, GOOD_ENOUGH * accuracy) && !folds(&sheet, &trial, 2 * greater(error, accuracy))) {
            least = error;
            *best = sheet;
            for (int i = 0; i < cloud->count; i++) cloud->at[i] = trial.at[i];
        }
        const int poles = sheet.u.count * sheet.v.count;
        if (error <= accuracy / 4 || least <= accuracy * (poles > MANY_POLES ? NEARLY : 1) ||
            (poles > 2 * MANY_POLES && error > HOPELESS * accuracy))
            break;
        idle = error > NO_GAIN * record && !rough ? idle + 1 : 0;
        record = lesser(record, error);
        for (int i = 0; i < cloud->count && rough; i++) trial.at[i] = first[i];
        if (!add_knots(scratch, &trial, errors, greater(lesser(accuracy, error / 2), error / 6), &sheet)) break;
    }
    return least;
}
