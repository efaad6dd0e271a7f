// All calls of LAPACK. Any thread may make them, whichever BLAS the system has.
#pragma once

#include <stdbool.h>

// Solves a matrix of `half_width` diagonals on each side of its own, which need not be symmetric. Entry (i, j) is at
// (3 * half_width + 1) * j + 2 * half_width + i - j. `sides` right-hand sides follow each other in `values`, and become
// the solutions. `pivots` is room for `count`. False if the matrix is singular.
bool band_solve(double *band, int count, int half_width, int *pivots, double *values, int sides);

// The unit eigenvector of the greatest eigenvalue of a symmetric matrix, whose upper triangle is read. False if that is
// not finite.
bool greatest_eigenvector(double matrix[4][4], double vector[4]);
