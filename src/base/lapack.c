// Three things in LAPACK can harm the program that hosts us.
// - A serial OpenBLAS allows one caller at a time. So the calls take turns; each takes microseconds.
// - xerbla ends the process over an illegal argument. So none is passed.
// - For most of its matrix operations OpenBLAS maps 128 MB, and tries for ever if it cannot. So only routines are
//   called that need none of those: not dgbtrs, which needs dtbsv, and dsbev in place of dsyev, which needs dsymv.
#include "base/lapack.h"

#include "base/vec.h"

#include <lapacke.h>
#include <pthread.h>
#include <string.h>

static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;

// With the factors as dgbtrf leaves them: pivoting has doubled the width of the upper one.
static void substitute(const double *factors, int count, int half_width, const int *pivots, double *values) {
    const size_t rows = (size_t)3 * half_width + 1;
    const double *diagonal = factors + (size_t)2 * half_width;
    for (int j = 0; j < count; j++) {
        const double value = values[pivots[j] - 1];
        values[pivots[j] - 1] = values[j];
        values[j] = value;
        for (int i = min_int(half_width, count - 1 - j); i > 0; i--) values[j + i] -= diagonal[rows * j + i] * value;
    }
    for (int j = count - 1; j >= 0; j--) {
        values[j] /= diagonal[rows * j];
        for (int i = min_int(2 * half_width, j); i > 0; i--) values[j - i] -= diagonal[rows * j - i] * values[j];
    }
}

bool band_solve(double *band, int count, int half_width, int *pivots, double *values, int sides) {
    if (count < 0 || half_width < 0) return false;
    pthread_mutex_lock(&turn);
    const int fault =
        LAPACKE_dgbtrf_work(LAPACK_COL_MAJOR, count, count, half_width, half_width, band, 3 * half_width + 1, pivots);
    pthread_mutex_unlock(&turn);
    for (int s = 0; s < sides && !fault; s++) substitute(band, count, half_width, pivots, values + (size_t)s * count);
    return !fault;
}

bool greatest_eigenvector(double matrix[4][4], double vector[4]) {
    enum { SIZE = 4 };
    double band[SIZE][SIZE] = {0}, values[SIZE], vectors[SIZE][SIZE], work[3 * SIZE];
    for (int j = 0; j < SIZE; j++)
        for (int i = j; i < SIZE; i++) {
            if (!isfinite(matrix[j][i])) return false;
            band[j][i - j] = matrix[j][i];
        }
    pthread_mutex_lock(&turn);
    const int fault =
        LAPACKE_dsbev_work(LAPACK_COL_MAJOR, 'V', 'L', SIZE, SIZE - 1, band[0], SIZE, values, vectors[0], SIZE, work);
    pthread_mutex_unlock(&turn);
    memcpy(vector, vectors[SIZE - 1], sizeof *vectors);
    return !fault;
}
