#include "base/algebra.h"

#include <float.h>

enum { JACOBI_SWEEPS = 12 }; // each about doubles the digits that are right, so this is far more than are needed
// An entry off the diagonal that is less than this share of the diagonal changes no digit of an eigenvalue.
static const double NEGLIGIBLE = 1e-3 * DBL_EPSILON;
// Points lie on a line if their scatter across it is less than this share of that along it: all but round-off.
static const double COLLINEAR = 1e3 * DBL_EPSILON;

void matrix3_add_outer(Matrix3 *m, Vec3 a, Vec3 b, double weight) {
    const double left[3] = {a.x * weight, a.y * weight, a.z * weight}, right[3] = {b.x, b.y, b.z};
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) m->at[i][j] += left[i] * right[j];
}

static Vec3 row_of(const Matrix3 *m, int i) { return vec3(m->at[i][0], m->at[i][1], m->at[i][2]); }

Vec3 matrix3_apply(const Matrix3 *m, Vec3 v) {
    return vec3(dot(row_of(m, 0), v), dot(row_of(m, 1), v), dot(row_of(m, 2), v));
}

bool matrix3_solve(const Matrix3 *m, Vec3 right, Vec3 *solution) {
    const Vec3 a = row_of(m, 0), b = row_of(m, 1), c = row_of(m, 2);
    const double determinant = dot(a, cross(b, c));
    if (!(fabs(determinant) > DBL_MIN)) return false;
    const Vec3 sum = add_scaled(add_scaled(scale(cross(b, c), right.x), cross(c, a), right.y), cross(a, b), right.z);
    *solution = scale(sum, 1 / determinant);
    return isfinite(dot(*solution, *solution));
}

// One Jacobi rotation, which zeroes the entry (p, q).
static void rotate(Matrix3 *m, Vec3 *vectors, int p, int q) {
    const double off = m->at[p][q], ratio = (m->at[q][q] - m->at[p][p]) / (2 * off);
    const double t = copysign(1, ratio) / (fabs(ratio) + sqrt(ratio * ratio + 1)), c = 1 / sqrt(t * t + 1), s = t * c;
    const int r = 3 - p - q;
    const double rp = m->at[r][p], rq = m->at[r][q];
    m->at[p][p] -= t * off;
    m->at[q][q] += t * off;
    m->at[p][q] = m->at[q][p] = 0;
    m->at[r][p] = m->at[p][r] = c * rp - s * rq;
    m->at[r][q] = m->at[q][r] = s * rp + c * rq;
    const Vec3 old = vectors[p];
    vectors[p] = add_scaled(scale(old, c), vectors[q], -s);
    vectors[q] = add_scaled(scale(old, s), vectors[q], c);
}

Eigen3 matrix3_eigen(const Matrix3 *m) {
    Matrix3 a = *m;
    Vec3 vectors[3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    const double negligible = NEGLIGIBLE * (fabs(a.at[0][0]) + fabs(a.at[1][1]) + fabs(a.at[2][2]));
    for (int step = 0; step < 3 * JACOBI_SWEEPS; step++) {
        const int p = step % 3, q = (p + 1) % 3;
        if (fabs(a.at[p][q]) > negligible) rotate(&a, vectors, p, q);
    }
    int order[3] = {0, 1, 2};
    for (int step = 0; step < 3; step++) {
        const int i = step % 2, first = order[i], second = order[i + 1];
        if (a.at[first][first] <= a.at[second][second]) continue;
        order[i] = second;
        order[i + 1] = first;
    }
    Eigen3 eigen;
    for (int i = 0; i < 3; i++) {
        eigen.value[i] = a.at[order[i]][order[i]];
        eigen.vector[i] = vectors[order[i]];
    }
    return eigen;
}

Eigen3 principal_axes(const Vec3 *points, int count, Vec3 *mean) {
    Vec3 sum = {0, 0, 0};
    for (int i = 0; i < count; i++) sum = add(sum, sub(points[i], points[0]));
    *mean = add_scaled(points[0], sum, 1.0 / count);
    Matrix3 scatter = {0};
    for (int i = 0; i < count; i++)
        matrix3_add_outer(&scatter, sub(points[i], *mean), sub(points[i], *mean), 1.0 / count);
    return matrix3_eigen(&scatter);
}

// By Cholesky's method. Every thread solves these in its inner loops, so they cannot take turns in LAPACK.
bool least_squares_solve(const LeastSquares *problem, double damping, double *solution) {
    const int n = problem->unknowns;
    double lower[MOST_UNKNOWNS][MOST_UNKNOWNS];
    for (int j = 0; j < n; j++) {
        solution[j] = problem->right[j];
        for (int i = j; i < n; i++) {
            lower[i][j] = problem->matrix[i][j] * (i == j ? 1 + damping : 1) + (i == j) * DBL_MIN;
            for (int k = 0; k < j; k++) lower[i][j] -= lower[i][k] * lower[j][k];
        }
        if (!(lower[j][j] > 0)) return false;
        lower[j][j] = sqrt(lower[j][j]);
        for (int i = j + 1; i < n; i++) lower[i][j] *= 1 / lower[j][j];
        for (int k = 0; k < j; k++) solution[j] -= lower[j][k] * solution[k];
        solution[j] /= lower[j][j];
    }
    for (int done = 0; done < n; done++) {
        const int j = n - 1 - done;
        for (int i = n - 1; i > j; i--) solution[j] -= lower[i][j] * solution[i];
        solution[j] /= lower[j][j];
        if (!isfinite(solution[j])) return false;
    }
    return true;
}

bool fit_circle(const Vec2 *points, int count, Vec2 *centre, double *radius) {
    Vec2 mean = {0, 0};
    for (int i = 0; i < count; i++) mean = (Vec2){mean.u + points[i].u / count, mean.v + points[i].v / count};
    double uu = 0, uv = 0, vv = 0, u_squares = 0, v_squares = 0;
    for (int i = 0; i < count; i++) {
        const double u = points[i].u - mean.u, v = points[i].v - mean.v, square = u * u + v * v;
        uu += u * u;
        uv += u * v;
        vv += v * v;
        u_squares += u * square;
        v_squares += v * square;
    }
    const double determinant = uu * vv - uv * uv;
    if (!(determinant > COLLINEAR * (uu + vv) * (uu + vv))) return false;
    const double u = (vv * u_squares - uv * v_squares) / (2 * determinant);
    const double v = (uu * v_squares - uv * u_squares) / (2 * determinant);
    *centre = (Vec2){mean.u + u, mean.v + v};
    *radius = sqrt(u * u + v * v + (uu + vv) / count);
    return true;
}

bool axes_meeting(const Line *lines, int count, Frame axes[2]) {
    Matrix3 directions = {0}, mixed = {0}, reduced = {0}, moment_of = {0};
    for (const Line *line = lines; line < lines + count; line++) {
        const Vec3 moment = cross(sub(line->point, lines->point), line->direction);
        matrix3_add_outer(&directions, line->direction, line->direction, line->weight);
        matrix3_add_outer(&mixed, moment, line->direction, line->weight);
        matrix3_add_outer(&reduced, moment, moment, line->weight);
    }
    for (int i = 0; i < 3; i++) { // the axis's best moment is linear in its direction
        const Vec3 direction = vec3(i == 0, i == 1, i == 2);
        Vec3 moment;
        if (!matrix3_solve(&directions, row_of(&mixed, i), &moment)) return false;
        matrix3_add_outer(&moment_of, moment, direction, -1);
        matrix3_add_outer(&reduced, matrix3_apply(&mixed, moment), direction, -1);
    }
    const Eigen3 eigen = matrix3_eigen(&reduced);
    for (int k = 0; k < 2; k++)
        axes[k] = frame_about(add(lines->point, cross(eigen.vector[k], matrix3_apply(&moment_of, eigen.vector[k]))),
                              eigen.vector[k]);
    return true;
}
