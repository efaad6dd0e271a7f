#include "support/command.h"
#include "support/host.h"

#include <locale.h>
#include <stdlib.h>

static const CadFormat FORMATS[] = {FORMAT_STEP, FORMAT_IGES, FORMAT_BREP};

TEST(impossible_geometry_is_told_in_plain_words) {
    const Model ball = imported(solid_sphere(7));
    const OutputConfig config = config_default().output;
    Bytes file;
    ball.shells.at[0].faces.at[0].surface.radius = -7;
    assert_int_equal(kernel_write(test_run(), &ball, FORMAT_IGES, &config, &file), STATUS_FAILED);
    assert_string_equal(test_run()->error, "could not write the model: a curve or a surface has impossible dimensions");
}

TEST(a_lack_of_memory_fails_the_call) {
    for (Lack lack = LACK_IN_CXX; lack <= LACK_IN_OPENCASCADE; lack++) {
        assert_int_equal(run_out_of_memory(test_run(), lack), STATUS_FAILED);
        assert_string_equal(test_run()->error, "could not go on: out of memory");
    }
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
        assert_int_equal(kernel_write(test_run(), &model, FORMATS[i], &config, &plain), STATUS_OK);
        set_host_locale("de_DE.UTF-8");
        assert_int_equal(kernel_write(test_run(), &model, FORMATS[i], &config, &german), STATUS_OK);
        assert_int_equal(kernel_read(test_run(), plain, FORMATS[i], &found), STATUS_OK);
        assert_string_equal(localeconv()->decimal_point, ",");
        set_host_locale("C");
        assert_true(same_bytes(german, plain));
        assert_true(found.valid && found.closed);
        assert_near(found.volume, solid_volume(part), 0.1);
    }
}
