#include "support/command.h"

#include <string.h>

static void save_inputs(void) {
    save_plate("good.stl");
    save("open.stl", binary_stl(test_arena(), open_mesh()));
    save("bad.stl", bytes_of("no mesh"));
}

TEST(a_bad_input_stops_no_other_and_each_has_its_line) {
    save_inputs();
    expect_exit(1, "mesh2brep bad.stl open.stl good.stl --report all.json");
    assert_string_equal(listing(), "all.json bad.stl good.step good.stl open.step open.stl ");
    char *lines = FORMAT("%s", load("all.json").at);
    assert_int_equal(count_lines(lines), 3);
    assert_contains(strsep(&lines, "\n"), "\"input\":\"bad.stl\",\"status\":\"error\"");
    assert_contains(strsep(&lines, "\n"), "\"output\":\"open.step\",\"status\":\"unmet\"");
    assert_contains(strsep(&lines, "\n"), "\"output\":\"good.step\",\"status\":\"ok\"");
    assert_string_equal(expect_exit(1, "mesh2brep bad.stl open.stl good.stl --report -").out, load("all.json").at);
}

TEST(an_error_outranks_an_unmet_demand_which_outranks_success) {
    save_inputs();
    expect_exit(1, "mesh2brep open.stl bad.stl");
    expect_exit(1, "mesh2brep bad.stl open.stl");
    expect_exit(3, "mesh2brep open.stl good.stl");
    expect_exit(3, "mesh2brep good.stl open.stl");
}

TEST(a_config_from_a_pipe_holds_for_every_input) {
    save_plate("a.stl");
    save_plate("b.stl");
    expect_exit(0, "mesh2brep --print-config --output-units in | mesh2brep --config - a.stl b.stl");
    assert_contains(load("a.step").at, "'INCH'");
    assert_contains(load("b.step").at, "'INCH'");
}
