// What fails before the work.
#include "support/command.h"

#include <string.h>

TEST(an_output_that_cannot_be_written_is_found_before_the_mesh_is_read) {
    static const char *const options[] = {"-o", "--report", "--history", "--script", "--primitives", "--preview"};
    static const char *const paths[] = {"lost/a.step", "link.step", "loop.step", "file/a.step", "/proc/a.step"};
    expect_exit(0, "echo no mesh >a.stl; ln -s lost/a.step link.step; ln -s loop.step loop.step; touch file");
    for (int i = 0; i < COUNT(options); i++)
        for (int k = 0; k < COUNT(paths); k++) {
            const char *said = expect_exit(1, FORMAT("mesh2brep a.stl %s %s", options[i], paths[k])).err;
            assert_contains(said, FORMAT("%s: cannot write it", paths[k]));
            assert_null(strstr(said, "a.stl"));
        }
    assert_contains(expect_exit(1, "mesh2brep a.stl --report .").err, ".: cannot write it: Is a directory");
    assert_contains(expect_exit(1, "mesh2brep a.stl --expect lost.json").err, "lost.json: cannot open it");
    assert_string_equal(listing(), "a.stl file link.step loop.step ");
}

TEST(a_batch_without_a_place_for_its_report_converts_nothing) {
    save_plate("a.stl");
    assert_contains(expect_exit(1, "cp a.stl b.stl; mesh2brep . --report lost/all.json").err, "no such folder");
    assert_contains(expect_exit(1, "mesh2brep . --overview lost/all.html").err, "no such folder");
    assert_contains(expect_exit(1, "mesh2brep . --junit lost/all.xml").err, "no such folder");
    assert_string_equal(listing(), "a.stl b.stl ");
}

TEST(an_input_that_cannot_be_written_fails_first_and_stops_no_other) {
    save_plate("a.stl");
    const Ran ran =
        expect_exit(1, "cp a.stl b.stl; touch b; mesh2brep a.stl b.stl -j 1 --curves '{}/c.dxf' --report -");
    assert_ptr_equal(strstr(ran.err, "mesh2brep: b/c.dxf: cannot write it"), ran.err);
    assert_contains(ran.out, "\"input\":\"b.stl\",\"status\":\"error\"");
    assert_string_equal(listing(), "a a.step a.stl b b.stl ");
    expect_exit(1, "mesh2brep a.stl b.stl --report '{}/r.json'");
    assert_true(exists("a/r.json") && !exists("b.step"));
}

TEST(a_name_with_braces_gets_its_folders) {
    save_plate("a.stl");
    expect_exit(0, "mesh2brep a.stl -o 'cad/{}.step' --report 'reports/{}/r.json' --primitives 'more/deep/{}.json' "
                   "--remainder '{}/rest.stl' --junit cad/all.xml");
    assert_string_equal(shell("find */ -type f | sort").out,
                        "a/rest.stl\ncad/a.step\ncad/all.xml\nmore/deep/a.json\nreports/a/r.json\n");
}
