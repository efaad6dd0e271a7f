// The time limit strikes in the middle of a stage. The clock here moves on by one second whenever it is read.
#include "support/conversion.h"
#include "support/wavy.h"

#include <string.h>
#include <time.h>

static const double HEIGHT = 5;
// The mesh, whose facets stay, has the volume of the design within this share.
static const double VOLUME_SHARE = 0.01;
// The search gets this share of a limit.
static const double SEARCH_SHARE = 0.85;
enum { NEVER = 1000000 }; // seconds

static int ticks;

// NOLINTNEXTLINE(bugprone-reserved-identifier): the linker's name
int __wrap_clock_gettime(clockid_t clock, struct timespec *now) {
    (void)clock;
    *now = (struct timespec){.tv_sec = ++ticks};
    return 0;
}

// The first stretch of a stage.
typedef struct {
    const char *stage;
    int start, end;
} Span;

static void note_span(void *context, const char *stage, double share) {
    (void)share;
    Span *span = context;
    if (!span->end) *(strcmp(stage, span->stage) == 0 ? &span->end : &span->start) = ticks;
}

// Without a limit the clock would not be read.
static int middle_of(const char *stage, const char *path) {
    Span span = {.stage = stage};
    M2bJob *job = m2b_job_new();
    assert_int_equal(m2b_set(job, "limits.seconds", FORMAT("%d", NEVER)), M2B_OK);
    m2b_set_progress(job, note_span, &span);
    ticks = 0;
    assert_int_equal(m2b_convert(job, path), M2B_OK);
    m2b_job_free(job);
    return (span.start + span.end) / 2 - 1; // the limit counts from the first tick
}

static Conversion cut_short(const char *stage) {
    const Solid *part = wavy_plate(HEIGHT);
    const char *path = save("part.stl", binary_stl(test_arena(), usual_mesh(part)));
    const Conversion conversion = convert_file(
        path, (Request){.key = "limits.seconds", .value = FORMAT("%g", middle_of(stage, path) / SEARCH_SHARE)});
    assert_sound(&conversion, 1);
    assert_near(conversion.found.volume / solid_volume(part), 1, VOLUME_SHARE);
    return conversion;
}

TEST(a_limit_among_the_primitives_leaves_a_solid_of_facets_and_a_warning) {
    const Conversion late = cut_short("fit");
    assert_contains(late.report, "time limit");
    assert_true(json_number(late.report, "faces.facet") > 0);
    assert_near(json_number(late.report, "faces.freeform"), 0, 0);
}

TEST(a_limit_among_the_free_form_areas_keeps_the_faces_that_were_found) {
    const Conversion late = cut_short("freeform");
    assert_contains(late.report, "time limit");
    assert_int_equal(faces_with_radius(&late.found, SURFACE_CYLINDER, 3, 1e-4), 1);
    assert_true(json_number(late.report, "faces.freeform") > 0);
    assert_true(json_number(late.report, "faces.facet") > 0);
}

TEST(a_limit_during_the_check_loses_no_face) {
    const Conversion whole = cut_short("check");
    assert_near(json_number(whole.report, "faces.facet"), 0, 0);
    assert_true(json_number(whole.report, "faces.freeform") >= WAVY_HOLES);
}
