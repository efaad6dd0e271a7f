// The names and formats of outputs.
#include "support/command.h"

#include <sys/stat.h>

TEST(the_default_output_lies_beside_the_input) {
    mkdir("v1.0", 0700);
    save_plate("v1.0/a.b.STL");
    save_plate("v1.0/bare");
    expect_exit(0, "mesh2brep v1.0/a.b.STL v1.0/bare && mesh2brep v1.0/bare --format iges");
    assert_true(read_cad("v1.0/a.b.step", M2B_STEP).valid);
    assert_true(read_cad("v1.0/bare.step", M2B_STEP).valid);
    assert_true(read_cad("v1.0/bare.iges", M2B_IGES).valid);
}

TEST(the_ending_gives_the_format_in_any_letter_case) {
    static const struct {
        const char *name;
        M2bFormat format;
    } outputs[] = {
        {"a.STEP", M2B_STEP}, {"a.stp", M2B_STEP}, {"a.iges", M2B_IGES}, {"a.Igs", M2B_IGES}, {"a.brep", M2B_BREP}};
    save_plate("a.stl");
    for (int i = 0; i < COUNT(outputs); i++) {
        expect_exit(0, FORMAT("mesh2brep a.stl -o %s", outputs[i].name));
        assert_int_equal(read_cad(outputs[i].name, outputs[i].format).faces.count, 7);
    }
}

TEST(format_serves_where_the_name_does_not) {
    save_plate("a.stl");
    expect_exit(0, "mesh2brep a.stl -o a.cad --format brep && mesh2brep a.stl -o - --format iges >piped");
    assert_int_equal(read_cad("a.cad", M2B_BREP).solids, 1);
    assert_int_equal(read_cad("piped", M2B_IGES).solids, 1);
}

TEST(braces_stand_for_the_name_of_the_input) {
    mkdir("in", 0700);
    save_plate("in/a.stl");
    save_plate("in/größe it's.stl");
    expect_exit(0, "mesh2brep in/* -o '{}-{}.stp' --report '{}.json'");
    assert_string_equal(listing(), "a-a.stp a.json größe it's-größe it's.stp größe it's.json in ");
    assert_contains(load("a.json").at, "\"output\":\"a-a.stp\"");
    assert_int_equal(count_lines(load("a.json").at), 1);
}
