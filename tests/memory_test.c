// The library when memory runs out. The linker sends its calls of malloc and calloc here.
#include "base/barrier.h"
#include "base/parallel.h"
#include "support/archive.h"
#include "support/command.h"

#include <dirent.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>

// The allocations are counted from 1. One fails, and with `lasting` all later ones too.
static atomic_long allocations;
static long failing;
static bool lasting;

static bool is_refused(void) {
    if (!barrier_current()) return false;
    const long number = ++allocations;
    return failing && (number == failing || (lasting && number > failing));
}

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's names
void *__real_malloc(size_t bytes);
void *__real_calloc(size_t count, size_t size);
void *__wrap_malloc(size_t bytes) { return is_refused() ? NULL : __real_malloc(bytes); }
void *__wrap_calloc(size_t count, size_t size) { return is_refused() ? NULL : __real_calloc(count, size); }
// NOLINTEND(bugprone-reserved-identifier)

static void fail_allocation(long number, bool and_later_ones) {
    allocations = 0;
    failing = number;
    lasting = and_later_ones;
}

enum { TRIALS = 12 };

// One from each of so many equal stretches of the allocations, and so every one if they are few.
static long seeded_point(long count, int trial) {
    enum { PRIME = 7919 };
    const long first = count * trial / TRIALS, end = count * (trial + 1) / TRIALS;
    return first < end ? 1 + first + (long)PRIME * trial % (end - first) : 0;
}

static int open_files(void) {
    DIR *folder = opendir("/proc/self/fd");
    int count = 0;
    while (folder && readdir(folder)) count++;
    if (folder) closedir(folder);
    return count;
}

static bool interrupts_wait(void) {
    sigset_t blocked;
    pthread_sigmask(SIG_SETMASK, NULL, &blocked);
    return sigismember(&blocked, SIGINT);
}

static M2bJob *new_job(int threads) {
    M2bJob *job = m2b_job_new();
    m2b_set_flags(job, M2B_PRIMITIVES | M2B_VERIFY);
    m2b_set_threads(job, threads);
    return job;
}

static void starve_conversion(const char *path, int threads) {
    M2bJob *whole = new_job(threads);
    fail_allocation(0, false);
    assert_int_equal(m2b_convert(whole, path), M2B_OK);
    const long count = allocations;
    const int files = open_files();
    int failures = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        M2bJob *job = new_job(threads);
        fail_allocation(seeded_point(count, trial), trial % 2);
        const M2bStatus status = m2b_convert(job, path);
        const bool refused = failing && allocations >= failing; // their number varies with the threads' shares
        fail_allocation(0, false);
        assert_int_equal(status, refused ? M2B_ERROR : M2B_OK);
        assert_int_equal(open_files(), files);
        if (refused) {
            failures++;
            assert_string_equal(m2b_error(job), FORMAT("%s: out of memory", path));
            assert_contains(m2b_report(job), "\"status\":\"error\"");
            assert_contains(m2b_report(job), "out of memory");
            assert_int_equal(m2b_verdict(job), M2B_NO_VERDICT);
            assert_int_equal(m2b_write(job, "out", M2B_STEP), M2B_USAGE);
        } else {
            assert_string_equal(m2b_report(job), m2b_report(whole));
        }
        m2b_job_free(job);
    }
    assert_true(failures > 0);
    m2b_job_free(whole);
}

// Its free-form face is written and read back on trial.
TEST(a_conversion_fails_wherever_memory_runs_out) {
    const Vec2 corners[] = {{0, 0}, {10, -3}, {20, 2}, {30, 0}, {30, 20}, {0, 20}};
    save("part.stl", binary_stl(test_arena(), usual_mesh(solid_spline_prism(corners, COUNT(corners), 4, 10))));
    starve_conversion("part.stl", 1);
    starve_conversion("part.stl", 3);
}

TEST(so_does_that_of_a_package) {
    const char *object = FORMAT("<object id='1'>%s</object>", mesh_xml(usual_mesh(solid_box(10, 20, 30))));
    const char *model = model_xml("millimeter", object, "<item objectid='1'/>");
    starve_conversion(save("part.3mf", zipped((const char *[]){"3D/3dmodel.model", model, NULL})), 1);
}

static M2bStatus write_step(M2bJob *job, const char *path) { return m2b_write(job, path, M2B_STEP); }

static M2bStatus write_overview(M2bJob *job, const char *path) {
    return m2b_write_overview(job, path, &(M2bPart){.input = "a.stl"}, 1);
}

TEST(a_file_is_whole_or_the_old_one_and_the_job_can_try_again) {
    static M2bStatus (*const writers[])(M2bJob *, const char *) = {
        write_step, m2b_write_curves, m2b_write_primitives, m2b_write_preview, m2b_write_holes, write_overview};
    save_plate("a.stl");
    M2bJob *job = new_job(1);
    assert_int_equal(m2b_set(job, "drawing.flat", "true"), M2B_OK);
    assert_int_equal(m2b_convert(job, "a.stl"), M2B_OK);
    int failures = 0;
    for (int i = 0; i < COUNT(writers); i++) {
        fail_allocation(0, false);
        assert_int_equal(writers[i](job, "out"), M2B_OK);
        const long count = allocations;
        for (int trial = 0; trial < TRIALS; trial++) {
            save("out", bytes_of("old"));
            fail_allocation(seeded_point(count, trial), trial % 2);
            const M2bStatus status = writers[i](job, "out");
            const bool refused = failing && allocations >= failing;
            fail_allocation(0, false);
            failures += refused;
            assert_int_equal(status, refused ? M2B_ERROR : M2B_OK);
            if (refused) assert_string_equal(m2b_error(job), "out: out of memory");
            assert_true(refused ? same_bytes(load("out"), bytes_of("old")) : m2b_wrote("out"));
            assert_string_equal(listing(), "a.stl out ");
            assert_false(interrupts_wait());
        }
    }
    assert_true(failures > 0);
    assert_int_equal(write_step(job, "out"), M2B_OK);
    assert_near(read_cad("out", M2B_STEP).volume, 6000 - PI * 160, 0.01);
    m2b_job_free(job);
}

TEST(a_text_is_whole_or_empty) {
    static const char *(*const makers[])(M2bJob *) = {m2b_report, m2b_config, m2b_picture};
    save_plate("a.stl");
    M2bJob *job = new_job(1);
    assert_int_equal(m2b_convert(job, "a.stl"), M2B_OK);
    for (int i = 0; i < COUNT(makers); i++) {
        const char *whole = makers[i](job), *text = "";
        for (long point = 1; !*text; point++) {
            fail_allocation(point, false);
            text = makers[i](job);
            assert_string_equal(text, allocations >= point ? "" : whole);
            assert_string_equal(m2b_error(job), "a.stl: out of memory");
        }
        fail_allocation(0, false);
    }
    m2b_job_free(job);
}

TEST(a_config_is_taken_whole_or_not_at_all) {
    save("config.json", bytes_of("{\"input\": {\"tolerance\": 0.5}, \"hints\": [\"1,2,3=cone\"]}"));
    M2bJob *job = m2b_job_new();
    const char *before = m2b_config(job);
    for (long point = 1;; point++) {
        fail_allocation(point, false);
        const M2bStatus status = m2b_load_config(job, "config.json");
        const bool refused = allocations >= point;
        fail_allocation(0, false);
        assert_int_equal(status, refused ? M2B_ERROR : M2B_OK);
        if (!refused) break;
        assert_string_equal(m2b_error(job), "config.json: out of memory");
        assert_string_equal(m2b_config(job), before);
    }
    assert_contains(m2b_config(job), "1,2,3=cone");
    m2b_job_free(job);
}

enum { THREADS = 3 };

typedef struct {
    pthread_t caller;
    pthread_barrier_t all_there;
} Meeting;

static Status ask_too_much(Run *run, void *context, int index) {
    (void)index;
    Meeting *meeting = context;
    pthread_barrier_wait(&meeting->all_there);
    arena_take(run->arena, pthread_equal(pthread_self(), meeting->caller) ? 1 : SIZE_MAX, 1);
    return STATUS_OK;
}

static void ignore_the_status(void *meeting) {
    Arena arena = {0}, scratch = {0};
    in_parallel(&(Run){&arena, &scratch, .threads = THREADS}, THREADS, ask_too_much, meeting);
    arena_free(&scratch);
    arena_free(&arena);
}

TEST(a_lack_on_another_thread_cannot_be_ignored) {
    Meeting meeting = {.caller = pthread_self()};
    pthread_barrier_init(&meeting.all_there, NULL, THREADS);
    assert_false(barrier_call(ignore_the_status, NULL, &meeting));
    pthread_barrier_destroy(&meeting.all_there);
}
