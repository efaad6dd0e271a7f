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

enum { INNER_PIECES = 7 };

static Status count_piece(Run *run, void *context, int index) {
    ((int *)context)[index]++;
    WARN(run, "%d", index);
    return STATUS_OK;
}

static Status share_out(Run *run, void *context, int index) {
    return in_parallel(run, INNER_PIECES, count_piece, (int *)context + index * INNER_PIECES);
}

static Status share_out_twice(Run *run, void *context) {
    TRY(in_parallel(run, PIECES, share_out, context));
    return in_parallel(run, PIECES, share_out, context);
}

TEST(pieces_of_pieces_are_each_done_once_and_warn_in_order) {
    int done[PIECES * INNER_PIECES] = {0};
    Run run = {.arena = test_arena(), .scratch = test_run()->scratch, .threads = 4};
    assert_int_equal(with_crew(&run, share_out_twice, done), STATUS_OK);
    for (int i = 0; i < COUNT(done); i++) assert_int_equal(done[i], 2);
    assert_int_equal(run.warnings.count, 2 * COUNT(done));
    for (int i = 0; i < run.warnings.count; i++)
        assert_string_equal(run.warnings.at[i], FORMAT("%d", i % INNER_PIECES));
}
