#include "geometry/spline.h"

#include "base/lapack.h"
#include "geometry/basis.h"

// A knot within this share of its span from a new end is left out.
static const double AT_THE_END = 1e-3;

VECTORISED Vec3 spline_point(const Spline *spline, double t, Vec3 *derivative) {
    const BasisValues b = basis_at(&spline->basis, t);
    Vec3 point = {0, 0, 0}, slope = {0, 0, 0};
    for (int i = 0; i <= spline->basis.degree; i++) {
        point = add_scaled(point, spline->poles[b.first + i], b.value[i]);
        slope = add_scaled(slope, spline->poles[b.first + i], b.slope[i]);
    }
    if (derivative) *derivative = slope;
    return point;
}

// The "not a knot" basis: a knot at every parameter but the second and the last but one.
static Basis interpolating_basis(Arena *arena, const double *parameters, int count) {
    const int degree = min_int(SPLINE_DEGREE, count - 1);
    const Basis basis = {degree, count, NEW(arena, double, count + degree + 1)};
    for (int i = 0; i <= count + degree; i++)
        basis.knots[i] = parameters[i <= degree ? 0 : i >= count ? count - 1 : i - 2];
    return basis;
}

// With a point for each function of the basis.
static Spline interpolate(Arena *arena, Basis basis, const double *parameters, const Vec3 *points) {
    const int count = basis.count;
    const Spline spline = {basis, COPY(arena, points, count)};
    if (count == 2) return spline;
    const ArenaMark mark = arena_mark(arena);
    const int half = spline.basis.degree, rows = 3 * half + 1;
    double *band = NEW(arena, double, (size_t)rows *count), *right = NEW(arena, double, (size_t)3 * count);
    for (int i = 0; i < count; i++) {
        const BasisValues b = basis_at(&spline.basis, parameters[i]);
        for (int k = 0, j = b.first; k <= half; k++, j++) band[(size_t)j * rows + 2 * half + i - j] = b.value[k];
        for (int axis = 0; axis < 3; axis++) right[axis * count + i] = component(sub(points[i], points[0]), axis);
    }
    int *pivots = NEW(arena, int, count);
    // Rising parameters make the matrix regular (Schoenberg and Whitney). Else the points serve as the poles.
    if (band_solve(band, count, half, pivots, right, 3))
        for (int i = 1; i < count - 1; i++)
            spline.poles[i] = add(points[0], vec3(right[i], right[count + i], right[2 * count + i]));
    arena_rewind(arena, mark);
    return spline;
}

Spline spline_interpolate(Arena *arena, const double *parameters, const Vec3 *points, int count) {
    return interpolate(arena, interpolating_basis(arena, parameters, count), parameters, points);
}

// De Boor's scheme on one span, with another parameter at each level (Ramshaw's blossom).
static Vec3 blossom(const Spline *spline, int first, const double *at) {
    const int degree = spline->basis.degree;
    const double *knots = spline->basis.knots + first;
    Vec3 points[SPLINE_DEGREE + 1] = {spline->poles[first]};
    for (int i = 1; i <= degree; i++) points[i] = spline->poles[first + i];
    for (int level = 1; level <= degree; level++)
        for (int i = degree; i >= level; i--)
            points[i] =
                mix(points[i - 1], points[i], (at[level - 1] - knots[i]) / (knots[i + degree + 1 - level] - knots[i]));
    return points[degree];
}

Spline spline_cut(Arena *arena, const Spline *whole, double first, double last) {
    const Basis *basis = &whole->basis;
    const int degree = basis->degree;
    double *knots = NEW(arena, double, basis->count + degree + 1);
    int count = 0;
    while (count <= degree) knots[count++] = first;
    for (int i = degree + 1; i < basis->count; i++)
        if (basis->knots[i] > first && basis->knots[i] < last) knots[count++] = basis->knots[i];
    for (int i = 0; i <= degree; i++) knots[count + i] = last;
    const Spline part = {{degree, count, knots}, NEW(arena, Vec3, count)};
    for (int i = 0; i < count; i++) {
        int span = i;
        while (span < count - 1 && knots[span + 1] == knots[span]) span++;
        part.poles[i] = blossom(whole, basis_first(basis, (knots[span] + knots[span + 1]) / 2), knots + i + 1);
    }
    return part;
}

// The old seam becomes a knot like any other, and the curve is interpolated at Greville's abscissae.
Spline spline_restart(Arena *arena, const Spline *closed, double t) {
    const Basis *basis = &closed->basis;
    const int degree = basis->degree, spans = basis->count - degree;
    const double period = basis_end(basis) - basis_start(basis);
    const int within = basis_first(basis, t);
    const double near = AT_THE_END * (basis->knots[within + degree + 1] - basis->knots[within + degree]);
    double *knots = NEW(arena, double, basis->count + degree + 2);
    int count = 0;
    while (count <= degree) knots[count++] = t;
    for (int i = within + 1; i <= within + spans; i++) {
        knots[count] = i > spans ? basis->knots[degree + i - spans] + period : basis->knots[degree + i];
        count += knots[count] > t + near && knots[count] < t + period - near;
    }
    for (int i = 0; i <= degree; i++) knots[count + i] = t + period;
    double *parameters = NEW(arena, double, count);
    Vec3 *points = NEW(arena, Vec3, count);
    for (int i = 0; i < count; i++) {
        for (int k = 1; k <= degree; k++) parameters[i] += knots[i + k] / degree;
        points[i] = spline_point(closed, parameters[i] - (parameters[i] > basis_end(basis) ? period : 0), NULL);
    }
    points[count - 1] = points[0];
    return interpolate(arena, (Basis){degree, count, knots}, parameters, points);
}
