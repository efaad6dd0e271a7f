// Symmetric, positive definite band matrices. Every thread solves these in its inner loops, so they cannot take turns
// in LAPACK. Entry (i, j), for j <= i <= j + half_width, is at (half_width + 1) * j + i - j.
#pragma once

#include <stdbool.h>

// Replaces the matrix by its factor. False if it is not positive definite.
bool cholesky_factor(double *band, int count, int half_width);
// Replaces a right-hand side by the solution.
void cholesky_solve(const double *factor, int count, int half_width, double *values);
