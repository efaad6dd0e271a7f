#include "base/lapack.h"
#include "base/parallel.h"
#include "base/vec.h"
#include "support/test.h"

#include <lapacke.h>
#include <stdatomic.h>
#include <unistd.h>

static atomic_int callers, clashes;

// Takes the place of LAPACKE's, and lingers so that a second caller would be seen.
lapack_int LAPACKE_dgbtrf_work(int matrix_layout, lapack_int m, lapack_int n, lapack_int kl, lapack_int ku, double *ab,
                               lapack_int ldab, lapack_int *ipiv) {
    (void)m;
    clashes += callers++ > 0;
    usleep(1000);
    const lapack_int fault = LAPACKE_dgbsv_work(matrix_layout, n, kl, ku, 0, ab, ldab, ipiv, ab, n); // it only factors
    callers--;
    return fault;
}

// The diagonal is zero, so there is no solution without pivoting.
static Status solve_one(Run *run, void *context, int index) {
    enum { SIZE = 12, HALF = 2, ROWS = 3 * HALF + 1 };
    (void)context;
    double band[SIZE][ROWS] = {0}, values[2 * SIZE] = {0};
    for (int j = 0; j < SIZE; j++)
        for (int i = max_int(0, j - HALF); i < min_int(j + HALF + 1, SIZE); i++) {
            const double entry = band[j][2 * HALF + i - j] = i == j ? 0 : 2 + sin(i * i + 3 * j);
            values[i] += entry * j;
            values[SIZE + i] += entry * index;
        }
    if (!band_solve(band[0], SIZE, HALF, (int[SIZE]){0}, values, 2)) return FAIL(run, "it is singular");
    for (int i = 0; i < SIZE; i++)
        if (!(fabs(values[i] - i) + fabs(values[SIZE + i] - index) < 1e-9)) return FAIL(run, "it is wrong");
    return STATUS_OK;
}

TEST(threads_take_turns_and_each_gets_its_solution) {
    Run run = *test_run();
    run.threads = 4;
    assert_int_equal(in_parallel(&run, 32, solve_one, NULL), STATUS_OK);
    assert_int_equal(clashes, 0);
}

TEST(the_greatest_eigenvector_is_found) {
    const double wanted[4] = {0.1, -0.7, 0.5, 0.5};
    double matrix[4][4], found[4];
    for (int i = 0; i < 4; i++)
        for (int j = 0; j < 4; j++) matrix[i][j] = j < i ? 0 : 3 * wanted[i] * wanted[j] - 5 * (i == j);
    assert_true(greatest_eigenvector(matrix, found));
    for (int i = 0; i < 4; i++) assert_near(found[i] * copysign(1, found[0]), wanted[i], 1e-12);
}

// LAPACK's own ends the process, and with exit code 0.
void xerbla_(void) { fail_msg("LAPACK was given an illegal argument"); }

TEST(bad_systems_are_refused_without_an_illegal_call) {
    double band[8] = {0}, values[4] = {1, 1};
    int pivots[2];
    assert_false(band_solve(band, 2, 1, pivots, values, 1));
    assert_false(band_solve(band, -1, 1, pivots, values, 1));
    assert_false(band_solve(band, 2, -1, pivots, values, 1));
    assert_false(greatest_eigenvector((double[4][4]){{1, INFINITY}}, values));
    assert_false(greatest_eigenvector((double[4][4]){{NAN, 1}}, values));
}
