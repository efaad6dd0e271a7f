#include "base/parallel.h"
#include "support/test.h"

enum { PIECES = 200, FAILING = 150 };

static Status name_piece(Run *run, void *context, int index) {
    ((const char **)context)[index] = arena_format(run->arena, "piece %d", index);
    WARN(run, "warning %d", index);
    return index >= FAILING ? FAIL(run, "failure %d", index) : STATUS_OK;
}

TEST(results_warnings_and_the_error_do_not_depend_on_the_threads) {
    for (int threads = 1; threads <= 4; threads += 3) {
        const char *names[PIECES];
        Run run = {.arena = test_arena(), .scratch = test_run()->scratch, .threads = threads};
        assert_int_equal(in_parallel(&run, PIECES, name_piece, names), STATUS_FAILED);
        assert_string_equal(run.error, "failure 150");
        assert_int_equal(run.warnings.count, FAILING + 1);
        for (int i = 0; i <= FAILING; i++) {
            assert_string_equal(names[i], FORMAT("piece %d", i));
            assert_string_equal(run.warnings.at[i], FORMAT("warning %d", i));
        }
    }
}
