// Non-rational B-spline curves (Piegl and Tiller, The NURBS Book, chapters 2 and 9).
#pragma once

#include "base/arena.h"
#include "base/vec.h"

enum { SPLINE_DEGREE = 3 };

// The basis functions of one parameter. `knots` has count + degree + 1 entries, clamped at both ends.
typedef struct {
    int degree, count;
    double *knots;
} Basis;

// The first of the functions that are not zero at a parameter. Halves without a branch, which could not be foreseen.
static inline int basis_first(const Basis *basis, double t) {
    int low = basis->degree;
    for (int left = basis->count - low; left > 1; left -= left / 2)
        low += t < basis->knots[low + left / 2] ? 0 : left / 2;
    return low - basis->degree;
}

static inline double basis_start(const Basis *basis) { return basis->knots[0]; }
static inline double basis_end(const Basis *basis) { return basis->knots[basis->count]; }

static inline Basis kept_basis(Arena *arena, Basis basis) {
    basis.knots = (double *)COPY(arena, basis.knots, basis.count + basis.degree + 1);
    return basis;
}

typedef struct {
    Basis basis;
    Vec3 *poles;
} Spline;

// `derivative` may be NULL.
Vec3 spline_point(const Spline *spline, double t, Vec3 *derivative);

// The spline through two or more points at strictly rising parameters: cubic, where there are points enough.
Spline spline_interpolate(Arena *arena, const double *parameters, const Vec3 *points, int count);
// A closed spline that is smooth where its ends meet, begun at `t` instead. Its parameter runs on past the old end.
Spline spline_restart(Arena *arena, const Spline *closed, double t);
// The same curve at the same parameters, from `first` to `last` only.
Spline spline_cut(Arena *arena, const Spline *whole, double first, double last);
