// Which files a run replaces unasked.
#include "support/command.h"

#include <string.h>

static const struct {
    const char *option, *path;
} OUTPUTS[] = {{"-o", "out.step"},         {"--set output.step_schema=AP203 -o", "out.stp"},
               {"-o", "out.iges"},         {"-o", "out.brep"},
               {"--history", "out.json"},  {"--script", "out.py"},
               {"--remainder", "out.stl"}, {"--primitives", "primitives.json"},
               {"--curves", "out.dxf"},    {"--preview", "out.html"},
               {"--report", "report.json"}};

static const char *writing(int i, const char *more) {
    return FORMAT("mesh2brep a.stl %s %s %s", OUTPUTS[i].option, OUTPUTS[i].path, more);
}

static void assert_spared(const char *line, const char *path, const char *why) {
    const Bytes before = load(path);
    const char *files = listing(), *said = expect_exit(1, line).err;
    assert_contains(said, FORMAT("%s: it %s", path, why));
    assert_contains(said, "--force");
    assert_true(same_bytes(load(path), before));
    assert_string_equal(listing(), files);
}

static void flip_a_bit(const char *path) {
    const Bytes file = load(path);
    char *copy = COPY(test_arena(), file.at, file.size);
    copy[file.size * 3 / 4] ^= 1;
    save(path, (Bytes){copy, file.size});
}

// As release 0.1.0 wrote it.
static void remove_seal(const char *path) {
    const Bytes file = load(path);
    if (strstr(path, ".stl")) {
        save(path, (Bytes){memset(COPY(test_arena(), file.at, file.size), 0, strlen(file.at)), file.size});
        return;
    }
    expect_exit(0, FORMAT("sed -zEi 's/,(\\n\\t)?\"written_by\":\\t?\"[^\"]*\"//g; s/\\n<!-- Written[^>]*>//;"
                          "s/, checksum .{8}( +S0)/%19s\\1/; s/, checksum .{8}//' %s",
                          "", path));
    assert_null(strstr(load(path).at, "checksum"));
}

TEST(each_output_is_replaced_until_somebody_changes_it) {
    save_plate("a.stl");
    for (int i = 0; i < COUNT(OUTPUTS); i++) {
        const char *path = OUTPUTS[i].path;
        expect_exit(0, writing(i, "--units cm"));
        expect_exit(0, writing(i, ""));
        const Bytes ours = load(path);
        flip_a_bit(path);
        assert_spared(writing(i, ""), path, "has been changed");
        save(path, bytes_of("the original"));
        assert_spared(writing(i, ""), path, "is there already");
        expect_exit(0, writing(i, "--force"));
        assert_true(same_bytes(load(path), ours));
    }
}

TEST(an_output_without_a_checksum_is_ours_too) {
    save_plate("a.stl");
    for (int i = 0; i < COUNT(OUTPUTS); i++) {
        if (strstr("out.json out.py", OUTPUTS[i].path)) continue;
        expect_exit(0, writing(i, ""));
        const Bytes sealed = load(OUTPUTS[i].path);
        remove_seal(OUTPUTS[i].path);
        expect_exit(0, writing(i, ""));
        assert_true(same_bytes(load(OUTPUTS[i].path), sealed));
    }
}

TEST(without_a_checksum_a_history_or_script_is_spared) {
    static const char *const paths[] = {"h.json", "s.py"};
    save_plate("a.stl");
    for (int i = 0; i < COUNT(paths); i++) {
        expect_exit(0, "mesh2brep a.stl --history h.json --script s.py");
        remove_seal(paths[i]);
        expect_exit(0, "sed -i '2s/2/1/' h.json"); // as release 0.1.0 wrote it
        expect_exit(0, FORMAT("rm a.step %s", paths[1 - i]));
        assert_spared("mesh2brep a.stl --history h.json --script s.py", paths[i], "may hold");
        assert_spared(FORMAT("mesh2brep a.stl --report %s", paths[i]), paths[i], "may hold");
        expect_exit(0, FORMAT("rm %s", paths[i]));
    }
}

TEST(a_file_that_a_cad_program_saved_again_is_not_ours_though_it_keeps_the_signature) {
    save_plate("a.stl");
    for (int i = 0; i < 3; i++) {
        expect_exit(0, writing(i, ""));
        remove_seal(OUTPUTS[i].path);
        expect_exit(0, FORMAT("sed -i s/1970/2024/g %s", OUTPUTS[i].path));
        assert_spared(writing(i, ""), OUTPUTS[i].path, "is there already");
    }
}

TEST(an_edited_history_is_replayed_and_spares_an_edited_script) {
    save_plate("a.stl");
    expect_exit(0, "mesh2brep a.stl --history h.json --script s.py");
    expect_exit(0, "sed -Ei 's/(\"diameter\":\\t)8/\\16/' h.json; mesh2brep --replay h.json -o a.step --script s.py");
    assert_near(read_cad("a.step", M2B_STEP).volume, 6000 - PI * 90, 0.01);
    expect_exit(0, "echo '# mine' >>s.py");
    assert_spared("mesh2brep --replay h.json --script s.py", "s.py", "has been changed");
}

TEST(a_report_that_has_lost_any_line_is_changed) {
    save_plate("a.stl");
    expect_exit(0, "cp a.stl b.stl; cp a.stl c.stl");
    for (int line = 1; line <= 3; line++) {
        expect_exit(0, FORMAT("mesh2brep . --force --report all.json && mesh2brep . --report all.json &&"
                              "sed -i %dd all.json",
                              line));
        assert_spared("mesh2brep . --report all.json", "all.json", "has been changed");
    }
}

TEST(a_name_that_looks_like_a_checksum_confuses_nothing) {
    save_plate("mesh2brep, checksum 12345678.stl");
    const char *line = "mesh2brep *.stl --history h.json --script s.py --preview p.html --report r.json";
    expect_exit(0, FORMAT("%s && %s", line, line));
    assert_contains(load("h.json").at, "\"name\":\t\"mesh2brep, checksum 12345678\"");
}

TEST(links_are_judged_by_their_file_and_an_empty_file_or_a_pipe_is_no_loss) {
    save_plate("a.stl");
    expect_exit(0, "echo mine >real; ln -s real soft.step; ln real hard.step; touch a.step; mkfifo pipe.step");
    assert_spared("mesh2brep a.stl -o soft.step", "soft.step", "is there already");
    assert_spared("mesh2brep a.stl -o hard.step", "hard.step", "is there already");
    expect_exit(0, "mesh2brep a.stl && mesh2brep a.stl -o hard.step --force");
    assert_string_equal(load("real").at, "mine\n");
    assert_string_equal(expect_exit(0, "cat pipe.step & mesh2brep a.stl -o pipe.step && wait").out, load("a.step").at);
}

TEST(a_file_that_is_saved_during_the_conversion_is_spared) {
    save_plate("a.stl");
    expect_exit(1, "mkfifo slow.stl; mesh2brep slow.stl --script s.py & exec 8>slow.stl;"
                   "echo mine >s.py; cat a.stl >&8; exec 8>&-; wait $!");
    assert_string_equal(load("s.py").at, "mine\n");
    assert_false(exists("slow.step"));
}

TEST(the_checksum_leaves_each_format_valid) {
    save_plate("a.stl");
    expect_exit(0, "mesh2brep a.stl -o a.iges --history h.json --primitives p.json --report r.json --script s.py &&"
                   "mesh2brep a.stl -o a.brep && python3 -c 'import ast, json; ast.parse(open(\"s.py\").read());"
                   "[json.load(open(f + \".json\")) for f in \"hpr\"]'");
    assert_string_equal(shell("awk 'length != 80' a.iges").out, "");
    assert_true(read_cad("a.iges", M2B_IGES).valid && read_cad("a.brep", M2B_BREP).valid);
}
