#include "base/cholesky.h"
#include "base/vec.h"
#include "support/test.h"

TEST(a_band_of_any_width_gives_back_the_solution) {
    enum { SIZE = 100 };
    static const int widths[] = {0, 1, 7, 70, SIZE - 1, SIZE + 5};
    for (int w = 0; w < COUNT(widths); w++) {
        const int rows = widths[w] + 1;
        double *band = NEW(test_arena(), double, rows *SIZE), values[SIZE] = {0};
        for (int j = 0; j < SIZE; j++)
            for (int i = j; i < min_int(j + rows, SIZE); i++) {
                const double entry = band[rows * j + i - j] = i == j ? 2 * rows : sin(i + 3 * j);
                values[i] += entry * (j + 1);
                if (i != j) values[j] += entry * (i + 1);
            }
        assert_true(cholesky_factor(band, SIZE, widths[w]));
        cholesky_solve(band, SIZE, widths[w], values);
        for (int i = 0; i < SIZE; i++) assert_near(values[i], i + 1, 1e-11);
    }
}

TEST(a_matrix_that_is_not_definite_is_refused) {
    assert_false(cholesky_factor((double[]){1, 2, 1, 0}, 2, 1));
    assert_false(cholesky_factor((double[]){1, 1, 1, 0}, 2, 1));
    assert_false(cholesky_factor((double[]){1, NAN, 1, 0}, 2, 1));
}
