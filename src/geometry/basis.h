// The values of B-spline basis functions. Most of the time of free-form faces goes here.
#pragma once

#include "base/simd.h"
#include "geometry/spline.h"

// The functions that are not zero at one parameter: those from `first` to `first + degree`.
typedef struct {
    int first;
    Quad value, slope;
} BasisValues;

// One step of Cox and de Boor's recursion. Lane i has the function over the knots from `low` to `high`, or is zero.
ALWAYS_INLINE void raise_degree(BasisValues *b, int degree, double t, Quad low, Quad high) {
    const Quad share = b->value * (1 / (high - low)), rising = (t - low) * share, slope = (double)degree * share;
    b->value = (Quad){0, rising[0], rising[1], rising[2]} + (high - t) * share;
    b->slope = (Quad){0, slope[0], slope[1], slope[2]} - slope;
}

// Beyond the ends, the polynomials of the outermost spans go on.
ALWAYS_INLINE BasisValues basis_at(const Basis *basis, double t) {
    BasisValues b = {basis_first(basis, t), {1, 0, 0, 0}, {0, 0, 0, 0}};
    const double *k = basis->knots + b.first + basis->degree;
    if (basis->degree > 0) raise_degree(&b, 1, t, quad_of(k[0]), quad_of(k[1]));
    if (basis->degree > 1) raise_degree(&b, 2, t, (Quad){k[-1], k[0], k[0], k[0]}, (Quad){k[1], k[2], k[2], k[2]});
    if (basis->degree > 2) raise_degree(&b, 3, t, (Quad){k[-2], k[-1], k[0], k[0]}, (Quad){k[1], k[2], k[3], k[3]});
    return b;
}
