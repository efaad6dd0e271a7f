// Small dense systems.
#pragma once

#include "base/vec.h"

typedef struct {
    double at[3][3];
} Matrix3;

// Adds weight * a * b^T.
void matrix3_add_outer(Matrix3 *m, Vec3 a, Vec3 b, double weight);
Vec3 matrix3_apply(const Matrix3 *m, Vec3 v);
// False if the matrix is singular.
bool matrix3_solve(const Matrix3 *m, Vec3 right, Vec3 *solution);

// Of a symmetric matrix, least eigenvalue first.
typedef struct {
    double value[3];
    Vec3 vector[3];
} Eigen3;

Eigen3 matrix3_eigen(const Matrix3 *m);

// The mean of some points, and the axes of their scatter about it.
Eigen3 principal_axes(const Vec3 *points, int count, Vec3 *mean);

enum { MOST_UNKNOWNS = 8 };

// The normal equations of a least-squares problem. Start with all zero but `unknowns`.
typedef struct {
    int unknowns;
    double matrix[MOST_UNKNOWNS][MOST_UNKNOWNS], right[MOST_UNKNOWNS];
} LeastSquares;

// Adds the equation row . x = value.
static inline void least_squares_add(LeastSquares *problem, const double *row, double value) {
    for (int i = 0; i < problem->unknowns; i++) {
        for (int j = 0; j <= i; j++) problem->matrix[i][j] += row[i] * row[j];
        problem->right[i] += row[i] * value;
    }
}

// `damping` is Marquardt's: the share by which the diagonal grows. False if the problem is singular.
bool least_squares_solve(const LeastSquares *problem, double damping, double *solution);

// The algebraic fit, which is exact for points on a circle. False if they lie on a line.
bool fit_circle(const Vec2 *points, int count, Vec2 *centre, double *radius);

typedef struct {
    Vec3 point, direction;
    double weight;
} Line;

// The two lines that come nearest to meeting all the given ones, the better first (Pottmann and Randrup 1998). The
// normals of a surface of revolution meet its axis.
bool axes_meeting(const Line *lines, int count, Frame axes[2]);
