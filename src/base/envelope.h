// Cholesky's method for a matrix whose entries keep near its diagonal, as those of a spline's poles do. Each row is
// kept from its first entry on, and four rows are worked at once. For such a matrix that is several
// times as fast as a general sparse solver. LAPACK's band solver would make the threads take turns, and cannot close a
// ring.
#pragma once

#include "base/arena.h"
#include "base/simd.h"

// Four rows, from the column `first` to their diagonal. Each column is one Quad.
typedef struct {
    int first;
    Quad *columns;
} Strip;

typedef struct {
    int count;
    Strip *strips;
    double *inverses; // of the factor's diagonal
} Envelope;

// It is all zero. `first` gives the first column of each row.
Envelope envelope_new(Arena *arena, const int *first, int count);
// Adds the product of a sparse vector, of at most 32 entries, with itself.
void envelope_add_square(const Envelope *envelope, const int *indices, const double *values, int count);
// In place. False unless it is positive definite.
bool envelope_factor(const Envelope *envelope);
// Replaces four right sides by their solutions. `values` has room for a multiple of four rows.
void envelope_solve(const Envelope *envelope, Quad *values);
