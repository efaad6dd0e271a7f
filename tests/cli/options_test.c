#include "support/command.h"

#include <string.h>

TEST(help_and_version_go_to_standard_output) {
    const Ran help = expect_exit(0, "mesh2brep --help");
    assert_contains(help.out, "usage: mesh2brep [OPTIONS] INPUT...");
    assert_string_equal(help.err, "");
    assert_string_equal(expect_exit(0, "mesh2brep --version").out, FORMAT("mesh2brep %s\n", m2b_version()));
}

TEST(the_manual_and_the_man_page_name_every_option_of_the_help) {
    const char *manual = load(source_path("docs/command-line.md")).at;
    const char *man_page = replaced(load(source_path("src/install/mesh2brep.1.in")).at, "\\-", "-");
    for (const char *at = expect_exit(0, "mesh2brep --help").out; (at = strstr(at, " --")); at++) {
        const char *option = FORMAT("%.*s", (int)strcspn(at + 1, " ,;\n"), at + 1);
        assert_contains(manual, option);
        assert_contains(man_page, option);
    }
}

static const char *completions(const char *previous, const char *current) {
    const char *script = ". \"$0\"; _mesh2brep mesh2brep \"$2\" \"$1\"; echo \"${COMPREPLY[*]}\"";
    return expect_exit(0, FORMAT("bash -c '%s' '%s' %s %s", script, source_path("src/install/completion.bash"),
                                 previous, current))
        .out;
}

TEST(bash_completes_options_and_their_words) {
    assert_string_equal(completions("a.stl", "--out"), "--output --out-dir --output-units\n");
    assert_string_equal(completions("--units", "m"), "mm m\n");
}

TEST(wrong_usage_exits_with_2_says_why_and_writes_nothing) {
    static const char *const cases[][2] = {
        {"", "no input"},
        {"a.stl --colour", "--colour"},
        {"a.stl -o", "requires an argument"},
        {"a.stl -o ''", "empty name"},
        {"''", "empty name"},
        {"a.stl -o x.step -o y.step", "twice"},
        {"a.stl -o a.dwg", "--format"},
        {"a.stl -o .", "folder"},
        {"a.stl --format dwg", "dwg"},
        {"a.stl -o a.step --format iges", "contradicts"},
        {"a.stl --units furlong", "furlong"},
        {"a.stl --output-units m", "output.units"},
        {"a.stl --tolerance -1", "input.tolerance"},
        {"a.stl --tolerance fine", "fine"},
        {"a.stl --noise -1", "scan.noise"},
        {"a.stl --set input.units", "KEY=VALUE"},
        {"a.stl --set fit.colour=1", "fit.colour"},
        {"a.stl --config lost.json", "lost.json"},
        {"a.stl --hint 1,2=blob", "hint"},
        {"a.stl -j 0", "--jobs"},
        {"a.stl --time-limit soon", "soon"},
        {"a.stl -o a.step --out-dir out", "not both"},
        {"a.stl --expect r.step -o r.step --force", "the reference"},
        {"- <a.stl", "-o"},
    };
    save_plate("a.stl");
    for (int i = 0; i < COUNT(cases); i++) {
        const Ran ran = expect_exit(2, FORMAT("mesh2brep %s", cases[i][0]));
        assert_contains(ran.err, cases[i][1]);
        assert_string_equal(ran.out, "");
    }
    assert_string_equal(listing(), "a.stl ");
}

TEST(options_may_follow_inputs_and_two_dashes_end_them) {
    save_plate("./-v.stl");
    expect_exit(0, "POSIXLY_CORRECT=1 mesh2brep ./-v.stl -o a.step && mesh2brep -- -v.stl");
    assert_string_equal(listing(), "-v.step -v.stl a.step ");
}

TEST(options_override_the_config_in_either_order) {
    save("c.json", bytes_of("{\"input\": {\"tolerance\": 0.5}, \"segment\": {\"sharp_angle\": 33}}"));
    const char *settings = "--tolerance 0.25 --set check.strict_gap=2";
    const char *before = expect_exit(0, FORMAT("mesh2brep %s --config c.json --print-config", settings)).out;
    assert_near(json_number(before, "input.tolerance"), 0.25, 0);
    assert_near(json_number(before, "segment.sharp_angle"), 33, 0);
    assert_near(json_number(before, "check.strict_gap"), 2, 0);
    assert_string_equal(expect_exit(0, FORMAT("mesh2brep --print-config --config c.json %s", settings)).out, before);
}

TEST(a_printed_config_reads_back_as_itself) {
    expect_exit(0, "mesh2brep --print-config --units in --tolerance 1e-3 >c.json");
    assert_contains(load("c.json").at, "\"in\"");
    assert_string_equal(expect_exit(0, "mesh2brep --config c.json --print-config").out, load("c.json").at);
}

TEST(the_units_of_the_mesh_scale_the_result) {
    static const struct {
        const char *name;
        double millimetres;
    } units[] = {{"mm", 1}, {"cm", 10}, {"m", 1000}, {"in", 25.4}};
    save_plate("a.stl");
    for (int i = 0; i < COUNT(units); i++) {
        expect_exit(0, FORMAT("mesh2brep a.stl --units %s", units[i].name));
        const ReadBack found = read_cad("a.step", M2B_STEP);
        assert_near(only_surface(&found, SURFACE_CYLINDER).radius / units[i].millimetres, 4, 1e-5);
    }
}

TEST(output_units_and_tolerance_take_effect) {
    save_plate("a.stl");
    const Ran ran = expect_exit(0, "mesh2brep a.stl --output-units in --tolerance 0.001 --report -");
    assert_contains(load("a.step").at, "'INCH'");
    assert_near(json_number(ran.out, "tolerance"), 0.001, 0);
}
