// Which part of a reference belongs to which input, and the parts that have none.
#include "support/command.h"

#include <string.h>

// Two different parts have one name.
static void save_tree(void) {
    expect_exit(0, "mkdir -p m/left m/right");
    save_plate("m/left/pin.stl");
    save("m/right/pin.stl", binary_stl(test_arena(), usual_mesh(solid_cylinder(5, 10))));
    save("m/cube.stl", binary_stl(test_arena(), usual_mesh(solid_box(7, 8, 9))));
    expect_exit(0, "mesh2brep m -o /dev/null --report all.json");
}

TEST(a_folder_agrees_under_any_name_and_each_reference_is_named) {
    static const char *const lines[] = {
        "mesh2brep ./m/ --expect all.json", "mesh2brep \"$PWD/m\" --expect all.json",
        "cd m; mesh2brep . --expect ../all.json", "cd m; mesh2brep */pin.stl cube.stl --expect ../all.json",
        "cp -r m copy; mv copy/cube.stl copy/cube.obj; mesh2brep copy --expect all.json"};
    save_tree();
    for (int i = 0; i < COUNT(lines); i++) {
        const char *said = expect_exit(0, lines[i]).err;
        assert_int_equal(occurrences(said, "; agrees with "), 3);
        assert_contains(said, "(its line for m/right/pin.stl)");
        assert_null(strstr(said, "not compared"));
    }
}

TEST(a_deleted_part_fails_a_folder_and_is_listed_for_named_files) {
    save_tree();
    const char *said = expect_exit(3, "rm m/cube.stl; mesh2brep m --expect all.json").err;
    assert_int_equal(occurrences(said, "m/cube.stl"), 1);
    assert_contains(said, "0 unsound; 1 expected but missing");
    assert_contains(expect_exit(3, "cd m; mesh2brep -q . --expect ../all.json").err, "m/cube.stl");
    assert_contains(expect_exit(0, "mesh2brep m/*/pin.stl --expect all.json").err, "for them: m/cube.stl\n");
    assert_contains(expect_exit(0, "mesh2brep m/left --expect all.json").err, "them: m/cube.stl, m/right/pin.stl\n");
}

TEST(a_new_file_does_not_take_the_line_of_another_with_its_name) {
    static const char *const inputs[] = {"m", "m/new", "m/new/cube.stl", "m/cube.stl m/new/cube.stl"};
    save_tree();
    expect_exit(0, "mkdir m/new; cp m/cube.stl m/new");
    for (int i = 0; i < COUNT(inputs); i++) {
        assert_contains(expect_exit(1, FORMAT("mesh2brep %s --expect all.json", inputs[i])).err,
                        "no line for m/new/cube.stl");
    }
    assert_contains(expect_exit(1, "cd m; mesh2brep cube.stl new/cube.stl --expect ../all.json").err,
                    "no line for new/");
    assert_contains(expect_exit(1, "rm m/cube.stl; mesh2brep m --expect all.json").err, "no line for m/new/cube.stl");
}

TEST(a_report_of_one_part_does_not_serve_a_new_one_in_its_folder) {
    expect_exit(0, "mkdir m");
    save_plate("m/a.stl");
    expect_exit(0,
                "mesh2brep m -o /dev/null --report one.json; cp m/a.stl m/b.stl; mesh2brep m/b.stl --expect one.json");
    assert_contains(expect_exit(1, "mesh2brep m --expect one.json").err, "no line for m/b.stl");
}

TEST(a_pattern_may_name_a_folder_and_have_several_places) {
    expect_exit(0, "mkdir m");
    save_plate("m/a.stl");
    expect_exit(0, "cp m/a.stl m/b-c.stl; mesh2brep m -o 'v{}-{}/{}.step'; mkdir vx-y; cp va-a/a.step vx-y/x.step");
    const Ran ran = expect_exit(3, "rm m/b-c.stl; mesh2brep m --expect 'v{}-{}/{}.step'");
    assert_contains(ran.err, "vb-c-b-c/b-c.step: --expect");
    assert_contains(ran.err, "1 expected but missing");
}

TEST(a_file_that_fits_the_pattern_needs_an_input_too) {
    expect_exit(0, "mkdir m");
    save_plate("m/a.stl");
    expect_exit(0, "cp m/a.stl m/b.stl; mesh2brep m --out-dir 'r[1]'; echo notes >'r[1]/c.step'");
    assert_contains(expect_exit(0, "mesh2brep m --expect 'r[1]/{}.step'").err, "agrees with r[1]/b.step");
    assert_contains(expect_exit(3, "rm m/b.stl; mesh2brep m --expect 'r[1]/{}.step'").err, "r[1]/b.step: --expect");
    assert_contains(expect_exit(0, "mesh2brep m/a.stl --expect 'r[1]/{}.step'").err, "for them: r[1]/b.step\n");
}
