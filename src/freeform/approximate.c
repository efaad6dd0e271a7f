// Least-squares fitting of a B-spline sheet with fairing. It starts with one patch and adds knots where the error is.
// After each step the points take the parameters of their nearest points on the sheet, which irons out the roughness
// of the first parameters, so that the next step has only the shape to follow.
#include "freeform/area.h"

#include <lapacke.h>

enum { MOST_STEPS = 22, MOST_POLES = 6000, LEAST_POINTS_PER_SPAN = 2 };

// The sheet runs on beyond its points by this share, since an edge bulges beyond its chords.
static const double MARGIN = 0.04;
// Points between the vertices lie off the surface by the sag. They only keep the sheet from rippling.
static const double BETWEEN_WEIGHT = 0.02;
// The weights of bending, and of its change, against a vertex. The second lets circles be.
static const double STIFFNESS = 2e-3, FAIRNESS = 1.5e-2;
// A step that leaves more than this share of the error has gained nothing.
static const double NO_GAIN = 0.9;
enum { MOST_IDLE_STEPS = 4 };

Cloud cloud_of(Arena *scratch, const Area *area, const Vec3 *points, const Vec2 *at) {
    const Mesh *mesh = &area->mesh;
    const int most = mesh->points.count + 4 * triangle_count(mesh);
    Cloud cloud = {.points = NEW(scratch, Vec3, most),
                   .at = NEW(scratch, Vec2, most),
                   .leeway = NEW(scratch, double, most),
                   .vertices = mesh->points.count};
    for (; cloud.count < cloud.vertices; cloud.count++) {
        cloud.points[cloud.count] = points[cloud.count];
        cloud.at[cloud.count] = at[cloud.count];
    }
    for (int h = 0; h < mesh->corners.count; h++) {
        const int a = edge_start(mesh, h), b = edge_end(mesh, h), twin = mesh->twin[h];
        if (twin > h) continue;
        cloud.points[cloud.count] = mix(points[a], points[b], 0.5);
        cloud.at[cloud.count] = (Vec2){(at[a].u + at[b].u) / 2, (at[a].v + at[b].v) / 2};
        cloud.leeway[cloud.count++] = greater(area->leeway[h / 3], twin < 0 ? 0 : area->leeway[twin / 3]);
    }
    return cloud;
}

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
                  i < cloud->vertices ? 1 : BETWEEN_WEIGHT);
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

// Halves the spans that hold a vertex whose error is above `limit`.
static Basis refined(Arena *scratch, const Basis *basis, const Cloud *cloud, int direction, const double *errors,
                     double limit) {
    bool *bad = NEW(scratch, bool, basis->count);
    for (int i = 0; i < cloud->vertices; i++)
        if (errors[i] > limit) bad[basis_at(basis, parameter(cloud->at[i], direction)).first] = true;
    Basis finer = {basis->degree, basis->count, NEW(scratch, double, 2 * basis->count + basis->degree + 1)};
    for (int i = 0, out = 0; i <= basis->count + basis->degree; i++) {
        finer.knots[out++] = basis->knots[i];
        if (i < basis->degree || i >= basis->count || !bad[i - basis->degree]) continue;
        finer.knots[out++] = (basis->knots[i] + basis->knots[i + 1]) / 2;
        finer.count++;
    }
    return finer;
}

// How far the vertices are from the sheet's tangent planes at their present parameters, as a sum of squares.
static double misfit(const Sheet *sheet, const Cloud *cloud) {
    double sum = 0;
    for (int i = 0; i < cloud->vertices; i++) {
        const SheetPoint here = sheet_at(sheet, cloud->at[i]);
        const double off = dot(sub(cloud->points[i], here.point), unit(cross(here.du, here.dv)));
        sum += off * off;
    }
    return sum;
}

// Refines along u, along v, or both, whichever gains enough for the poles that it costs.
static bool add_knots(Arena *scratch, const Cloud *cloud, const double *errors, double limit, Sheet *sheet) {
    Sheet finer[2] = {*sheet, *sheet};
    finer[0].u = refined(scratch, &sheet->u, cloud, 0, errors, limit);
    if (!cloud->curve) {
        finer[1].v = refined(scratch, &sheet->v, cloud, 1, errors, limit);
        if (finer[0].u.count * finer[1].v.count > min_int(MOST_POLES, 64 + 6 * cloud->vertices)) return false;
        if (!solve_poles(scratch, cloud, sheet) || !solve_poles(scratch, cloud, &finer[0]) ||
            !solve_poles(scratch, cloud, &finer[1]))
            return false;
        const double before = misfit(sheet, cloud), u_gain = before - misfit(&finer[0], cloud),
                     v_gain = before - misfit(&finer[1], cloud);
        if (u_gain > 3 * v_gain || v_gain > 3 * u_gain) {
            *sheet = finer[v_gain > u_gain];
            return true;
        }
    }
    finer[0].v = finer[1].v;
    if (finer[0].u.count > MOST_POLES || !solve_poles(scratch, cloud, &finer[0])) return false;
    *sheet = finer[0];
    return true;
}

// Moves the parameters to the nearest points, and returns the largest error of a vertex.
static double reproject(const Sheet *sheet, Cloud *cloud, double accuracy, double *errors, bool *ripples) {
    double largest = 0;
    *ripples = false;
    for (int i = 0; i < cloud->count; i++) {
        cloud->at[i] = sheet_descend(sheet, cloud->points[i], cloud->at[i]);
        errors[i] = distance(sheet_at(sheet, cloud->at[i]).point, cloud->points[i]);
        if (i < cloud->vertices)
            largest = greater(largest, errors[i]);
        else
            *ripples |= !(errors[i] <= cloud->leeway[i] + 2 * greater(largest, accuracy));
    }
    return largest;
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
        bool ripples = false;
        const double error = reproject(&sheet, &trial, accuracy, errors, &ripples);
        // A sheet that is still far off would scramble the parameters.
        const bool rough = error > extent / (cloud->curve ? 2.0 * cloud->vertices : 25);
        if (error < least && !ripples) {
            least = error;
            *best = sheet;
            for (int i = 0; i < cloud->count; i++) cloud->at[i] = trial.at[i];
        }
        if (least <= accuracy) break;
        idle = error > NO_GAIN * record && !rough ? idle + 1 : 0;
        record = lesser(record, error);
        for (int i = 0; i < cloud->count && rough; i++) trial.at[i] = first[i];
        if (!add_knots(scratch, &trial, errors, greater(lesser(accuracy, error / 2), error / 8), &sheet)) break;
    }
    return least;
}
