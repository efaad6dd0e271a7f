// One input: what is said, what is written, and the exit code.
#include "support/command.h"

#include <string.h>
#include <unistd.h>

TEST(by_default_one_line_goes_to_standard_error) {
    save_plate("a.stl");
    const Ran ran = expect_exit(0, "mesh2brep a.stl --verify --strict");
    assert_string_equal(ran.out, "");
    assert_int_equal(count_lines(ran.err), 1);
    assert_contains(ran.err, "a.step: 1 solid: 6 planes, 1 cylinder; largest deviation");
    assert_string_equal(listing(), "a.step a.stl ");
}

TEST(quiet_keeps_only_errors_and_verbose_adds_details) {
    save_plate("a.stl");
    assert_string_equal(expect_exit(0, "mesh2brep -q a.stl").err, "");
    assert_contains(expect_exit(1, "mesh2brep -q lost.stl").err, "lost.stl");
    const Ran verbose = expect_exit(0, "mesh2brep -v a.stl --report -");
    assert_contains(verbose.err, "tolerance");
    assert_true(json_number(verbose.out, "seconds.fit") >= 0);
}

TEST(it_works_as_a_filter) {
    save_plate("part.stl");
    const Ran piped = expect_exit(0, "cat part.stl | mesh2brep - -o -");
    expect_exit(0, "mesh2brep part.stl");
    assert_string_equal(piped.out, load("part.step").at);
    assert_contains(expect_exit(1, "mesh2brep - -o -").err, "standard input: the file is empty");
}

TEST(two_runs_give_the_same_bytes) {
    save_plate("a.stl");
    for (const char *const *format = (const char *const[]){"step", "iges", "brep", NULL}; *format; format++) {
        const char *line = FORMAT("mesh2brep a.stl -o - --format %s", *format);
        assert_string_equal(expect_exit(0, line).out, expect_exit(0, FORMAT("TZ=XXX-9 USER=other %s", line)).out);
    }
}

TEST(an_unreadable_mesh_is_named_and_leaves_no_output) {
    save_plate("a.stl");
    save("cut.stl", (Bytes){load("a.stl").at, 1000});
    const Ran ran = expect_exit(1, "mesh2brep cut.stl --report -");
    assert_contains(ran.err, "cut.stl: it is cut short");
    assert_contains(ran.out, "\"status\":\"error\",\"error\":\"cut.stl: it is cut short");
    assert_string_equal(listing(), "a.stl cut.stl ");
    expect_exit(0, "mesh2brep a.stl -o old.step && cp old.step kept.step");
    expect_exit(1, "mesh2brep cut.stl -o old.step");
    assert_true(same_bytes(load("old.step"), load("kept.step")));
}

TEST(the_default_name_spares_a_file_of_another_program) {
    save_plate("a.stl");
    save("a.step", bytes_of("the original"));
    const Ran refused = expect_exit(1, "mesh2brep a.stl --report -");
    assert_contains(refused.err, "--force");
    assert_contains(refused.out, "\"status\":\"error\"");
    assert_string_equal(load("a.step").at, "the original");
    expect_exit(0, "mesh2brep a.stl --force");
    assert_contains(load("a.step").at, "ISO-10303-21");
}

TEST(an_open_mesh_is_written_and_exits_with_3_unless_allowed) {
    save("tray.stl", binary_stl(test_arena(), open_mesh()));
    const Ran ran = expect_exit(3, "mesh2brep tray.stl --report -");
    assert_contains(ran.err, "--allow-open");
    assert_contains(ran.err, "open in 1 place (a rim of 100 mm around 15,10,10)");
    assert_near(json_number(ran.out, "openings.0.edges"), 4, 0);
    assert_contains(ran.out, "\"status\":\"unmet\"");
    assert_contains(ran.out, "\"closed\":false");
    assert_int_equal(read_cad("tray.step", M2B_STEP).faces.count, 5);
    assert_contains(expect_exit(0, "mesh2brep tray.stl --allow-open --report -").out, "\"status\":\"ok\"");
}

TEST(strict_refuses_facets_and_wide_gaps) {
    save("lump.stl", binary_stl(test_arena(), lumpy_mesh()));
    assert_contains(expect_exit(3, "mesh2brep lump.stl --set freeform.enabled=false --strict").err, "facets are left");
    assert_true(exists("lump.step"));
    expect_exit(0, "mesh2brep lump.stl --set freeform.enabled=false");
    save_plate("a.stl");
    assert_contains(expect_exit(3, "mesh2brep a.stl --strict --set check.strict_gap=0").err, "check.strict_gap");
}

TEST(hints_are_followed_and_one_that_does_not_hold_exits_with_3) {
    save_plate("a.stl");
    const Ran held = expect_exit(0, "mesh2brep a.stl --hint 2,2,10=plane --hint 19,10,5=facets --report -");
    assert_near(json_number(held.out, "faces.cylinder"), 0, 0);
    assert_near(json_number(held.out, "faces.plane"), 6, 0);
    const Ran missed = expect_exit(3, "mesh2brep a.stl -o b.step --hint 500,0,0=plane --hint 2,2,10=plane --report -");
    assert_contains(missed.err, "500,0,0=plane");
    assert_contains(missed.out, "\"status\":\"unmet\"");
    assert_int_equal(read_cad("b.step", M2B_STEP).faces.count, 7);
}

static void assert_write_fails(const char *line, const char *message) {
    const Ran ran = expect_exit(1, line);
    assert_contains(ran.err, message);
    assert_null(strstr(ran.err, "1 solid"));
    assert_string_equal(listing(), "a.stl ");
}

TEST(a_failed_write_claims_no_success_and_leaves_nothing) {
    save_plate("a.stl");
    assert_write_fails("mesh2brep a.stl -o lost/a.step", "lost/a.step: cannot write it");
    assert_write_fails("mesh2brep a.stl -o - >/dev/full", "standard output: cannot write it");
    assert_write_fails("mesh2brep a.stl -o - >&-", "standard output: cannot write it");
    assert_write_fails("ulimit -f 2; mesh2brep a.stl", "a.step: cannot write it");
    assert_write_fails("mesh2brep --print-config >/dev/full", "standard output: cannot write it");
    assert_contains(expect_exit(1, "mesh2brep a.stl -o lost/a.step --report -").out, "\"status\":\"error\"");
    assert_contains(expect_exit(1, "mesh2brep a.stl --report lost/a.json").err, "lost/a.json: cannot write it");
}

TEST(a_closed_pipe_is_an_error_and_no_signal) {
    enum { PIPE_FILE = 9 }; // the highest that sh can name
    save_plate("a.stl");
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    close(ends[0]);
    assert_int_equal(dup2(ends[1], PIPE_FILE), PIPE_FILE);
    assert_write_fails("mesh2brep a.stl -o - >&9", "Broken pipe");
    assert_write_fails("mesh2brep --help >&9", "Broken pipe");
    close(ends[1]);
    close(PIPE_FILE);
}

TEST(faceted_recognises_nothing_but_planes) {
    save_plate("a.stl");
    expect_exit(0, "mesh2brep a.stl --faceted --verify");
    const ReadBack found = read_cad("a.step", M2B_STEP);
    assert_true(found.closed && found.faces.count >= 6 + 24);
    assert_int_equal(faces_of(&found, SURFACE_PLANE), found.faces.count);
}

TEST(a_time_limit_that_cuts_in_leaves_a_solid_and_a_warning) {
    save_plate("a.stl");
    const Ran late = expect_exit(0, "mesh2brep a.stl --time-limit 1e-9 --verify --report -");
    assert_contains(late.err, "time limit");
    assert_near(json_number(late.out, "solids"), 1, 0);
    assert_near(json_number(late.out, "faces.cylinder"), 0, 0);
    assert_null(strstr(expect_exit(0, "mesh2brep a.stl --time-limit 100000").err, "time limit"));
}

TEST(a_slow_conversion_shows_its_progress_on_a_terminal_unless_quiet) {
    save_plate("part.stl");
    const char *const options[] = {"", "--report r.json", "-q"};
    for (int i = 0; i < COUNT(options); i++) {
        const char *line = FORMAT("(sleep 3; cat part.stl) | mesh2brep - -o part.step %s", options[i]);
        const Ran ran = expect_exit(0, FORMAT("script -qec '%s' /dev/null", line));
        assert_int_equal(occurrences(ran.out, "1 s, reading, 0% of the triangles done\r"), i < 2);
    }
}
