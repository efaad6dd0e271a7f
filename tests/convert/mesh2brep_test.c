// The rules of the public interface.
#include "support/command.h"

TEST(calls_out_of_order_are_wrong_usage) {
    save_plate("a.stl");
    M2bJob *job = m2b_job_new();
    assert_int_equal(m2b_write(job, "a.step", M2B_STEP), M2B_USAGE);
    assert_int_equal(m2b_judge(job), M2B_USAGE);
    assert_int_equal(m2b_convert(job, "a.stl"), M2B_OK);
    assert_int_equal(m2b_convert(job, "a.stl"), M2B_USAGE);
    assert_contains(m2b_error(job), "one mesh only");
    m2b_job_free(job);
}

TEST(one_conversion_is_written_in_several_formats_and_known_again) {
    save_plate("a.stl");
    M2bJob *job = m2b_job_new();
    assert_int_equal(m2b_convert(job, "a.stl"), M2B_OK);
    for (M2bFormat format = M2B_STEP; format <= M2B_BREP; format++) {
        assert_int_equal(m2b_write(job, "out", format), M2B_OK);
        assert_near(read_cad("out", format).volume, 6000 - PI * 160, 0.01);
        assert_true(m2b_wrote("out"));
    }
    assert_false(m2b_wrote("a.stl"));
    m2b_job_free(job);
}

TEST(the_flag_protect_spares_the_work_of_others) {
    save_plate("a.stl");
    save("a.step", bytes_of("the original"));
    M2bJob *job = m2b_job_new();
    m2b_set_flags(job, M2B_PROTECT);
    assert_int_equal(m2b_check_output(job, "b.step"), M2B_OK);
    assert_int_equal(m2b_convert(job, "a.stl"), M2B_OK);
    assert_int_equal(m2b_write(job, "a.step", M2B_STEP), M2B_ERROR);
    assert_int_equal(m2b_write_text(job, "a.step", "a note"), M2B_ERROR);
    assert_string_equal(load("a.step").at, "the original");
    m2b_set_flags(job, 0);
    assert_int_equal(m2b_write(job, "a.step", M2B_STEP), M2B_OK);
    assert_true(m2b_wrote("a.step"));
    save("a.step", bytes_of(replaced(load("a.step").at, "'a'", "'mine'")));
    assert_false(m2b_wrote("a.step"));
    m2b_job_free(job);
}

TEST(a_job_like_another_starts_with_its_config_and_then_has_its_own) {
    M2bJob *prototype = m2b_job_new();
    assert_int_equal(m2b_set(prototype, "input.tolerance", "0.5"), M2B_OK);
    assert_int_equal(m2b_set(prototype, "hints+", "1,2,3=cone"), M2B_OK);
    M2bJob *job = m2b_job_like(prototype);
    assert_string_equal(m2b_config(job), m2b_config(prototype));
    assert_int_equal(m2b_set(job, "input.tolerance", "0.25"), M2B_OK);
    assert_near(json_number(m2b_config(prototype), "input.tolerance"), 0.5, 0);
    m2b_job_free(prototype);
    assert_contains(m2b_config(job), "1,2,3=cone");
    m2b_job_free(job);
}
