#include "support/command.h"

static void save_reports(void) {
    save_plate("a.stl");
    save("c.stl", binary_stl(test_arena(), usual_mesh(solid_cylinder(3, 7))));
    expect_exit(0, "cp a.stl b.stl; mesh2brep a.stl b.stl --report ab.json && mesh2brep c.stl --report c.json");
}

TEST(merged_reports_are_the_report_of_one_run) {
    save_reports();
    expect_exit(0, "mesh2brep --merge ab.json - --report merged.json <c.json");
    assert_true(m2b_wrote("merged.json"));
    assert_string_equal(load("merged.json").at, expect_exit(0, "mesh2brep a.stl b.stl c.stl --report -").out);
    expect_exit(0, "mesh2brep c.stl b.stl a.stl --expect merged.json");
    expect_exit(3, "cp a.stl c.stl; mesh2brep c.stl --expect merged.json");
}

TEST(a_report_that_an_editor_has_saved_merges_like_a_clean_one) {
    save_reports();
    save("saved.json", bytes_of(FORMAT("\xEF\xBB\xBF%s\r\n", replaced(load("c.json").at, ",\"", ",\r\n  \""))));
    assert_string_equal(expect_exit(0, "mesh2brep --merge saved.json --report -").out, load("c.json").at);
}

TEST(a_part_that_failed_keeps_its_line_and_is_named) {
    expect_exit(1, "echo >bad.stl; mesh2brep bad.stl --report bad.json");
    assert_contains(expect_exit(0, "mesh2brep --merge bad.json --report all.json").err, "bad.json: bad.stl failed");
    save_plate("bad.stl");
    assert_contains(expect_exit(1, "mesh2brep bad.stl --expect all.json").err, "that run failed with \"bad.stl: ");
}

TEST(doubles_and_other_files_are_refused_and_nothing_is_written) {
    static const char *const cases[][2] = {
        {"again.json", "./b.stl has a line in ab.json and another in again.json"},
        {"ab.json", "a.stl has a line in ab.json and another in ab.json"},
        {"a.step", "a.step: it is a STEP file, and no report"},
        {"config.json", "config.json: it is no report"},
        {"a.stl", "a.stl: it is neither"},
        {"empty.json", "empty.json: it is neither"},
        {"cut.json", "cut.json: it is not valid JSON at line 1"},
        {"lost.json", "lost.json: cannot open it"},
    };
    save_reports();
    expect_exit(0, "mesh2brep .//b.stl --report again.json; mesh2brep --print-config >config.json; touch empty.json;"
                   "head -c 99 c.json >cut.json");
    for (int i = 0; i < COUNT(cases); i++)
        assert_contains(expect_exit(1, FORMAT("mesh2brep --merge ab.json %s --report all.json", cases[i][0])).err,
                        cases[i][1]);
    assert_contains(expect_exit(1, "mesh2brep --merge ab.json --report config.json").err, "is there already");
    assert_contains(expect_exit(2, "mesh2brep --merge ab.json").err, "--report FILE");
    assert_contains(expect_exit(2, "mesh2brep --merge --report all.json").err, "no input");
    assert_contains(expect_exit(2, "mesh2brep --merge ab.json --report all.json --junit j.xml").err, "only the file");
    assert_false(exists("all.json"));
}
