// The library in a host whose locale has a decimal comma.
#include "base/barrier.h"
#include "base/parallel.h"
#include "support/command.h"

#include <locale.h>
#include <pthread.h>
#include <stdlib.h>

static void speak_german(void) {
    expect_exit(0, "localedef -i de_DE -f ISO-8859-1 ./de_DE");
    setenv("LOCPATH", ".", 1);
    assert_non_null(setlocale(LC_ALL, "de_DE"));
    assert_string_equal(FORMAT("%g", 0.5), "0,5");
}

static void note_half(void *context, const char *stage, double share) {
    (void)stage, (void)share;
    *(const char **)context = FORMAT("%g", 0.5);
}

typedef struct {
    LIST(Bytes) results;
    const char *half; // as the progress callback writes it
} Session;

static void add_text(Session *session, const char *text) {
    PUSH(test_arena(), session->results, bytes_of(FORMAT("%s", text)));
}

static void add_file(Session *session, M2bStatus status) {
    assert_int_equal(status, M2B_OK);
    PUSH(test_arena(), session->results, load("out"));
}

static Session use_library(void) {
    static M2bStatus (*const writers[])(M2bJob *, const char *) = {
        m2b_write_curves, m2b_write_script, m2b_write_history, m2b_write_primitives, m2b_write_preview};
    Session session = {0};
    M2bJob *job = m2b_job_new();
    m2b_set_flags(job, M2B_PRIMITIVES);
    m2b_set_threads(job, 2);
    m2b_set_progress(job, note_half, &session.half);
    assert_int_equal(m2b_set(job, "input.tolerance", "-0.5"), M2B_USAGE);
    add_text(&session, m2b_error(job));
    assert_int_equal(m2b_load_config(job, "config.json"), M2B_OK);
    assert_int_equal(m2b_set(job, "input.tolerance", ".0015"), M2B_OK);
    assert_int_equal(m2b_set(job, "hints+", "1.5,2.5,10.125=plane"), M2B_OK);
    add_text(&session, m2b_config(job));
    assert_int_equal(m2b_convert(job, "part.obj"), M2B_OK);
    add_file(&session, m2b_write(job, "out", M2B_STEP));
    for (int i = 0; i < COUNT(writers); i++) add_file(&session, writers[i](job, "out"));
    assert_int_equal(m2b_write_text(job, "report.json", m2b_report(job)), M2B_OK);
    assert_int_equal(m2b_expect(job, "report.json"), M2B_OK);
    assert_int_equal(m2b_judge(job), M2B_OK);
    add_text(&session, m2b_summary(job));
    add_text(&session, m2b_details(job));
    add_text(&session, m2b_report(job));
    m2b_job_free(job);
    return session;
}

TEST(the_locale_of_the_host_changes_no_result_and_holds_in_its_own_code) {
    const Solid *part =
        solid_cut(solid_box(30.5, 20.25, 10.125), solid_moved(solid_cylinder(4.5, 30), vec3(15, 10, -5)));
    save("part.obj", text_obj(test_arena(), usual_mesh(part), 9));
    save("config.json", bytes_of("{\"check\": {\"strict_gap\": 0.0125}}"));
    const Session plain = use_library();
    speak_german();
    const Session german = use_library();
    const char *half_afterwards = FORMAT("%g", 0.5);
    setlocale(LC_ALL, "C");
    assert_string_equal(half_afterwards, "0,5");
    assert_string_equal(german.half, "0,5");
    for (int i = 0; i < plain.results.count; i++) assert_string_equal(german.results.at[i].at, plain.results.at[i].at);
}

enum { THREADS = 3 };

// No piece ends before each thread has one.
static Status warn_of_half(Run *run, void *all_there, int index) {
    (void)index;
    pthread_barrier_wait(all_there);
    WARN(run, "%g", 0.5);
    return STATUS_OK;
}

static void warn_on_all_threads(void *all_there) { in_parallel(test_run(), THREADS, warn_of_half, all_there); }

TEST(every_thread_writes_a_decimal_point) {
    pthread_barrier_t all_there;
    pthread_barrier_init(&all_there, NULL, THREADS);
    test_run()->threads = THREADS;
    speak_german();
    assert_true(barrier_call(warn_on_all_threads, NULL, &all_there));
    setlocale(LC_ALL, "C");
    pthread_barrier_destroy(&all_there);
    assert_int_equal(test_run()->warnings.count, THREADS);
    EACH (warning, test_run()->warnings) assert_string_equal(*warning, "0.5");
}
