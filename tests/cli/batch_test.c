#include "support/command.h"

#include <signal.h>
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

TEST(a_folder_keeps_its_layout_under_the_output_folder) {
    expect_exit(0,
                "mkdir -p in/deep in/.hidden && touch in/notes.txt in/._a.stl && mkfifo in/pipe.stl && ln -s .. in/up");
    save_plate("in/a.STL");
    save_plate("in/deep/a.obj");
    save_plate("in/.hidden/b.stl");
    save("in/bad.ply", bytes_of("no mesh"));
    const Ran ran = expect_exit(1, "mesh2brep in/ --out-dir out/cad --report out/cad/all.json");
    assert_contains(
        ran.err,
        "3 inputs: 2 converted, 0 converted but not as asked, 1 failed; 2 recovered, 0 approximated, 0 unsound\n");
    assert_null(strchr(ran.err, '\r'));
    assert_string_equal(shell("find out -type f | sort").out,
                        "out/cad/a.step\nout/cad/all.json\nout/cad/deep/a.step\n");
    assert_contains(expect_exit(2, "mesh2brep in/a.STL in/deep --out-dir flat").err, "flat/a.step would be both");
    assert_contains(expect_exit(2, "mesh2brep out").err, "holds no");
    assert_false(exists("flat"));
}

TEST(the_output_folder_spares_a_file_of_another_program) {
    save_plate("a.stl");
    expect_exit(0, "mkdir out && echo original >out/a.step");
    assert_contains(expect_exit(1, "mesh2brep a.stl --out-dir out").err, "--force");
    assert_string_equal(load("out/a.step").at, "original\n");
}

TEST(the_number_of_jobs_changes_no_byte) {
    save_inputs();
    save("a-slow-one.stl", binary_stl(test_arena(), lumpy_mesh()));
    expect_exit(1, "mesh2brep . -j 1 --out-dir out --report out/all.json");
    expect_exit(1, "mv out first; mesh2brep . -j 3 --out-dir out --report out/all.json");
    assert_int_equal(count_lines(load("out/all.json").at), 4);
    expect_exit(0, "diff -r first out");
}

// Opening the pipe returns once the first worker has opened it too, and that then waits for its mesh.
#define WITH_A_WAITING_WORKER \
    "mkfifo stuck.stl; mesh2brep stuck.stl good.stl -j 1 --report all.json & exec 8>stuck.stl; "

TEST(a_part_that_dies_stops_no_other) {
    save_plate("good.stl");
    const Ran ran = expect_exit(1, WITH_A_WAITING_WORKER "pkill -KILL -P $!; wait $!");
    assert_contains(ran.err, "stuck.stl: the conversion was ended by a signal: Killed");
    assert_contains(load("all.json").at, "\"input\":\"stuck.stl\",\"status\":\"error\"");
    assert_true(read_cad("good.step", M2B_STEP).valid);
}

TEST(an_interrupt_ends_the_workers_too_and_leaves_nothing) {
    save_plate("good.stl");
    // Writing fails once no process has the pipe open.
    expect_exit(0, WITH_A_WAITING_WORKER "kill $!; wait $!; trap '' PIPE; while echo >&8; do sleep 0.1; done");
    assert_string_equal(listing(), "good.stl stuck.stl ");
}

TEST(an_interrupted_batch_reports_the_parts_that_are_done) {
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
    save_plate("good.stl");
    for (int i = 0; i < COUNT(signals); i++) {
        // The shell would have a program in the background ignore SIGINT. No reader is left if the last write fails.
        const Ran ran = expect_exit(
            1, FORMAT("rm -f stuck.stl all.json; mkfifo stuck.stl; env --default-signal mesh2brep good.stl stuck.stl "
                      "later.stl -j 1 --report all.json & exec 8>stuck.stl; kill -%d $!; wait $!; echo $?;"
                      "trap '' PIPE; echo >&8",
                      signals[i]));
        assert_string_equal(ran.out, FORMAT("%d\n", 128 + signals[i]));
        assert_contains(ran.err, "interrupted with 1 of 3 inputs done");
        assert_int_equal(count_lines(load("all.json").at), 3);
        assert_contains(load("all.json").at, "\"output\":\"good.step\",\"status\":\"ok\"");
        assert_int_equal(occurrences(load("all.json").at, "\"error\":\"the run was interrupted"), 2);
        assert_true(m2b_wrote("all.json"));
    }
}

TEST(a_signal_that_the_caller_ignores_ends_nothing) {
    save_plate("good.stl");
    expect_exit(0, "trap '' HUP; " WITH_A_WAITING_WORKER "kill -HUP $!; cat good.stl >&8; exec 8>&-; wait $!");
}

TEST(a_terminal_shows_the_progress) {
    save_inputs();
    assert_contains(expect_exit(1, "script -qec 'mesh2brep -j 1 .' /dev/null").out, "\r2 of 3 done, 1 failed\r");
}
