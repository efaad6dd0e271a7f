// Whatever becomes of a replay, its host goes on; and without the host, the replay does not.
#include "products/feature/recipe/read.h"
#include "products/feature/replay/trial.h"
#include "products/feature/written.h"

#include <pthread.h>
#include <signal.h>

// Ten thousand holes that all cross each other would take days.
static const char *endless_history(void) {
    return block_with("'type': 'hole', 'diameter': 9, 'through': true, 'centers': [[2, 0]], " PLANE
                      "}, {'name': 'many', 'type': 'pattern', 'feature': 'mine', 'count': 100, 'spacing': 0.03, "
                      "'rows': 100, 'row_spacing': 0.03, " PLANE);
}

// Starts a replay, and waits until its builder has used a second.
#define WHILE_BUILDING                                                              \
    "mesh2brep --replay part.json -o part.step & host=$!; "                         \
    "until builder=$(pgrep -P $host) && [ $(ps -o times= -p $builder) -ge 1 ]; do " \
    "kill -0 $host || exit 99; sleep 0.1; done; "

TEST(a_crash_is_an_error_that_names_the_feature) {
    save("part.json", bytes_of(endless_history()));
    assert_contains(expect_exit(1, WHILE_BUILDING "kill -SEGV $builder; wait $host").err,
                    "feature 3 (many): OpenCASCADE crashed on it");
}

TEST(the_builder_ends_with_its_parent) {
    save("part.json", bytes_of(endless_history()));
    expect_exit(0, WHILE_BUILDING "kill -KILL $host; for try in $(seq 600); do "
                                  "ps -o state= -p $builder | grep -q '[RSD]' || exit 0; sleep 0.1; done; "
                                  "kill -KILL $builder; exit 1");
}

TEST(a_trial_is_bounded_though_the_host_blocks_all_signals) {
    History history;
    cJSON *json = cJSON_Parse(endless_history());
    assert_int_equal(read_history(test_run(), json, &history), STATUS_OK);
    cJSON_Delete(json);
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    Builder builder = {0};
    builder.until = work_seconds(&builder) + 600;
    const Order order = {.history = endless_history(), .step_seconds = 1};
    const Status status = try_history(test_run(), &builder, &history, order, &(Answer){0});
    builder_dismiss(&builder);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    assert_int_equal(status, STATUS_FAILED);
    assert_contains(test_run()->error, "feature 3 (many)");
}

static int forks;
static void count_fork(void) { forks++; }

TEST(the_host_is_not_forked_and_may_ignore_its_children) {
    save("part.stl", binary_stl(test_arena(), usual_mesh(rounded_block())));
    pthread_atfork(count_fork, NULL, NULL);
    signal(SIGCHLD, SIG_IGN);
    M2bJob *job = m2b_job_new();
    M2bStatus status = m2b_convert(job, "part.stl");
    if (status == M2B_OK) status = m2b_write_history(job, "part.json");
    if (status == M2B_OK) status = m2b_judge(job);
    m2b_job_free(job);
    signal(SIGCHLD, SIG_DFL);
    assert_int_equal(status, M2B_OK);
    assert_int_equal(forks, 0);
}
