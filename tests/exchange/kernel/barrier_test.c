#include "base/unwind.h"
#include "support/command.h"
#include "support/host.h"

#include <locale.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

static const CadFormat FORMATS[] = {FORMAT_STEP, FORMAT_IGES, FORMAT_BREP};

TEST(impossible_geometry_is_told_in_plain_words) {
    const Model ball = imported(solid_sphere(7));
    const OutputConfig config = config_default().output;
    Bytes file;
    ball.shells.at[0].faces.at[0].surface.radius = -7;
    assert_int_equal(write_cad(test_run(), &ball, FORMAT_IGES, &config, &file), STATUS_FAILED);
    assert_string_equal(test_run()->error, "could not write the model: a curve or a surface has impossible dimensions");
}

static void meet_lack(void *lack) { run_out_of_memory(test_run(), *(const Lack *)lack); }

TEST(a_lack_of_memory_is_passed_on_and_never_taken_for_bad_geometry) {
    for (Lack lack = LACK_IN_CXX; lack < LACK_HIDDEN; lack++) assert_false(memory_suffices(meet_lack, &lack));
}

TEST(a_failure_that_malloc_recovered_from_is_no_lack_while_there_is_plenty) {
    assert_true(memory_suffices(meet_lack, &(Lack){LACK_HIDDEN}));
}

// German has a decimal comma, and a point between thousands.
TEST(the_locale_of_the_host_changes_no_file_and_no_reading) {
    const Solid *part = solid_fillet_all(solid_box(3000.5, 20.25, 10.125), 2.5);
    Model model = imported(part);
    model.name = "\xe6\xad\xaf\xe8\xbb\x8a"; // its escapes have four digits
    const OutputConfig config = config_default().output;
    expect_exit(0, "localedef -i de_DE -f UTF-8 ./de_DE.UTF-8");
    setenv("LOCPATH", ".", 1);
    for (int i = 0; i < COUNT(FORMATS); i++) {
        Bytes plain, german;
        ReadBack found;
        assert_int_equal(write_cad(test_run(), &model, FORMATS[i], &config, &plain), STATUS_OK);
        set_host_locale("de_DE.UTF-8");
        assert_int_equal(write_cad(test_run(), &model, FORMATS[i], &config, &german), STATUS_OK);
        assert_int_equal(kernel_read(test_run(), plain, FORMATS[i], &found), STATUS_OK);
        assert_string_equal(localeconv()->decimal_point, ",");
        set_host_locale("C");
        assert_true(same_bytes(german, plain));
        assert_true(found.valid && found.closed);
        assert_near(found.volume, solid_volume(part), 0.1);
    }
}

#ifndef MESH2BREP_SANITIZE // the address sanitizer ends the process at such a limit
// Gives the limit as it was.
static struct rlimit leave_room(rlim_t room) {
    struct rlimit before;
    getrlimit(RLIMIT_AS, &before);
    const rlim_t used = strtoul(load("/proc/self/statm").at, NULL, 10) * (rlim_t)getpagesize();
    setrlimit(RLIMIT_AS, &(struct rlimit){used + room, before.rlim_max});
    return before;
}

TEST(under_a_limit_a_failure_that_the_kernel_hid_is_a_lack) {
    const struct rlimit before = leave_room((rlim_t)256 << 20);
    const bool suffices = memory_suffices(meet_lack, &(Lack){LACK_HIDDEN});
    setrlimit(RLIMIT_AS, &before);
    assert_false(suffices);
}

static M2bStatus convert_with_room(M2bJob *job, rlim_t room) {
    const struct rlimit before = leave_room(room);
    m2b_set_flags(job, M2B_VERIFY);
    m2b_set_threads(job, 2);
    M2bStatus status = m2b_convert(job, "a.stl");
    if (status == M2B_OK) status = m2b_write(job, "a.step", M2B_STEP);
    setrlimit(RLIMIT_AS, &before);
    return status;
}

TEST(under_a_limit_on_memory_the_result_is_the_usual_one_or_an_error) {
    enum { MIB = 1 << 20, LEAST_FOR_OPENCASCADE = 32 * MIB, PLENTY = 128 * MIB };
    const Bytes usual = convert_file(save("a.stl", binary_stl(test_arena(), lumpy_mesh())), (Request){0}).file;
    for (rlim_t room = MIB; room <= PLENTY; room *= 2) {
        M2bJob *job = m2b_job_new();
        const M2bStatus status = convert_with_room(job, room);
        if (room < LEAST_FOR_OPENCASCADE) assert_int_equal(status, M2B_ERROR);
        if (room == PLENTY) assert_int_equal(status, M2B_OK);
        if (status == M2B_OK)
            assert_true(same_bytes(load("a.step"), usual));
        else
            assert_contains(m2b_error(job), ": out of memory");
        m2b_job_free(job);
    }
}
#endif
