// The control net of a sheet: its poles by least squares with fairing, and more knots where the error is.
#include "base/cholesky.h"
#include "recognise/freeform/area.h"

enum { MOST_POLES = 3000 };

// The weights of bending, and of its change, against a vertex. The second lets circles be.
static const double STIFFNESS = 2e-3, FAIRNESS = 1.5e-2;
// A knot is worth its poles if it gains this share of what one in the other direction would.
static const double WORTHWHILE = 0.4;

// A function that barely reaches a vertex cannot be used to correct it.
static const double FAINT = 0.02;
// More poles than these few and so many for each vertex would not be determined.
enum { FEW_POLES = 64, POLES_PER_VERTEX = 4 };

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

static void add_tension(System *s, const Basis *along, int along_stride, int lines, int line_stride, double tension) {
    for (int i = 0; i + 1 < along->count && tension > 0; i++) {
        const double weight = tension * along->degree / (along->knots[i + along->degree + 1] - along->knots[i + 1]);
        for (int line = 0; line < lines; line++) {
            const int pole = i * along_stride + line * line_stride;
            add_row(s, (int[]){pole, pole + along_stride}, (double[]){weight, -weight}, 2, vec3(0, 0, 0));
        }
    }
}

bool solve_poles(Arena *scratch, const Cloud *cloud, Sheet *sheet) {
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
    for (int k = 0; k < s.count && cloud->damping > 0; k++)
        add_row(&s, &k, &cloud->damping, 1, scale(cloud->points[0], -cloud->damping));
    add_tension(&s, &sheet->u, s.u_stride, nv, s.v_stride, cloud->tension);
    add_tension(&s, &sheet->v, s.v_stride, nu, s.u_stride, cloud->tension);
    add_fairing(&s, &sheet->u, s.u_stride, nv, s.v_stride);
    add_fairing(&s, &sheet->v, s.v_stride, nu, s.u_stride);
    const bool solved = cholesky_factor(s.band, s.count, s.half_width);
    for (size_t axis = 0; axis < 3 && solved; axis++)
        cholesky_solve(s.band, s.count, s.half_width, s.right + axis * s.count);
    for (int k = 0; k < s.count; k++) {
        const int at = k / nv * s.u_stride + k % nv * s.v_stride;
        sheet->poles[k] = add(cloud->points[0], vec3(s.right[at], s.right[s.count + at], s.right[2 * s.count + at]));
    }
    if (cloud->on_axis[0]) sheet->poles[0].x = 0;
    if (cloud->on_axis[1]) sheet->poles[nu - 1].x = 0;
    arena_rewind(scratch, start);
    return solved;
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

bool add_knots(Arena *scratch, const Cloud *cloud, const double *errors, double limit, Sheet *sheet) {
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
    return poles <= min_int(MOST_POLES, FEW_POLES + POLES_PER_VERTEX * cloud->vertices) &&
           solve_poles(scratch, cloud, sheet);
}
