// Band Cholesky, column by column (Golub and Van Loan, Matrix Computations, section 4.3).
#include "base/cholesky.h"

#include "base/vec.h"

#include <stddef.h>

// In a band of more diagonals than this, the squares from one block of columns are summed before they leave the pivot.
// So the factor has the very bits of the reference LAPACK's dpbtrf, on which the fits were measured.
enum { WIDEST_UNBLOCKED = 64, BLOCK_COLUMNS = 32 };

static void subtract_scaled(double *restrict from, const double *restrict column, double factor, int count) {
    for (int i = 0; i < count; i++) from[i] -= column[i] * factor;
}

bool cholesky_factor(double *band, int count, int half_width) {
    const size_t rows = (size_t)half_width + 1;
    for (int j = 0; j < count; j++) {
        double *column = band + rows * j;
        const int block = half_width > WIDEST_UNBLOCKED ? j - j % BLOCK_COLUMNS : j;
        double pivot = column[0], squares = 0;
        for (int k = max_int(0, j - half_width); k < j; k++) {
            const double *earlier = band + rows * k + (j - k);
            subtract_scaled(column, earlier, earlier[0], min_int(k + half_width + 1, count) - j);
            if (k < block)
                pivot = column[0];
            else
                squares += earlier[0] * earlier[0];
        }
        if (!(pivot > squares)) return false;
        column[0] = sqrt(pivot - squares);
        const double inverse = 1 / column[0];
        for (int i = min_int(half_width, count - 1 - j); i > 0; i--) column[i] *= inverse;
    }
    return true;
}

void cholesky_solve(const double *factor, int count, int half_width, double *values) {
    const size_t rows = (size_t)half_width + 1;
    for (int j = 0; j < count; j++) {
        values[j] /= factor[rows * j];
        subtract_scaled(values + j + 1, factor + rows * j + 1, values[j], min_int(half_width, count - 1 - j));
    }
    for (int j = count - 1; j >= 0; j--) {
        double rest = values[j];
        for (int i = min_int(half_width, count - 1 - j); i > 0; i--) rest -= factor[rows * j + i] * values[j + i];
        values[j] = rest / factor[rows * j];
    }
}
