// The number of threads changes no byte.
#include "support/conversion.h"
#include "support/wavy.h"

enum { SMALL_BODIES = 4 };

typedef struct {
    Bytes step;
    const char *report;
} Written;

static Written written_with(int threads, const char *path) {
    M2bJob *job = m2b_job_new();
    m2b_set_threads(job, threads);
    assert_int_equal(m2b_convert(job, path), M2B_OK);
    assert_int_equal(m2b_write(job, "part.step", M2B_STEP), M2B_OK);
    const Written written = {load("part.step"), FORMAT("%s", m2b_report(job))};
    m2b_job_free(job);
    return written;
}

// The finely meshed plate has over a quarter of the triangles, so the threads share its areas and faces. The others
// are shared out whole, and differ in height so that none is a repeat.
static Triangles stack_of_plates(void) {
    Triangles all = solid_tessellate(test_arena(), wavy_plate(5), 0.01, 12);
    const int large = all.count;
    for (int i = 1; i <= SMALL_BODIES; i++) {
        const Triangles small = usual_mesh(solid_moved(wavy_plate(5 + i), vec3(0, 0, 20 * i)));
        EACH (corner, small) PUSH(test_arena(), all, *corner);
    }
    assert_true(4 * large > all.count);
    return all;
}

TEST(several_bodies_with_free_form_areas_give_the_same_bytes_on_any_number_of_threads) {
    const char *path = save("part.stl", binary_stl(test_arena(), stack_of_plates()));
    const Written alone = written_with(1, path);
    assert_near(json_number(alone.report, "solids"), 1 + SMALL_BODIES, 0);
    assert_true(json_number(alone.report, "faces.freeform") >= WAVY_HOLES * (1 + SMALL_BODIES));
    for (int threads = 2; threads <= 5; threads += 3) {
        const Written shared = written_with(threads, path);
        assert_true(same_bytes(shared.step, alone.step));
        assert_string_equal(shared.report, alone.report);
    }
}
