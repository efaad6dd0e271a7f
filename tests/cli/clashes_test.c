#include "support/command.h"

static void assert_refused(const char *arguments) {
    const char *files = listing();
    const Bytes mesh = load("a.stl");
    assert_contains(expect_exit(2, FORMAT("mesh2brep --force --format step %s", arguments)).err, "would be both");
    assert_string_equal(listing(), files);
    assert_true(same_bytes(load("a.stl"), mesh));
}

TEST(an_input_is_never_an_output_under_any_name) {
    save_plate("a.stl");
    expect_exit(0, "mkdir sub && ln -s a.stl soft.step && ln a.stl hard.step && ln -s . here");
    assert_refused("a.stl -o a.stl");
    assert_refused("a.stl -o sub/../a.stl");
    assert_refused("a.stl -o here/a.stl");
    assert_refused("a.stl -o soft.step");
    assert_refused("a.stl -o hard.step");
    assert_refused("hard.step");
    assert_refused("- -o a.stl <a.stl");
    assert_refused("a.stl -o - >>a.stl");
}

TEST(the_report_and_the_config_count_too) {
    save_plate("a.stl");
    save("c.json", bytes_of("{}"));
    assert_refused("a.stl --report a.stl");
    assert_refused("a.stl --report ./a.step");
    assert_refused("a.stl --config c.json --report c.json");
    assert_refused("a.stl --overview a.stl");
    assert_refused("a.stl --junit a.step");
    assert_refused("a.stl --expect c.json --junit c.json");
    assert_refused("a.stl --overview both --junit ./both");
    assert_refused("a.stl --overview a.html --preview '{}.html'");
    assert_refused("--merge c.json --report ./c.json");
}

TEST(names_that_meet_through_a_new_folder_clash_too) {
    save_plate("a.stl");
    const Bytes mesh = load("a.stl");
    assert_contains(expect_exit(2, "mesh2brep a.stl --force --remainder 'new/../{}.stl'").err, "would be both");
    assert_true(same_bytes(load("a.stl"), mesh));
    assert_contains(expect_exit(2, "mesh2brep a.stl -o 'cad/{}.step' --junit ./cad/a.step").err, "would be both");
}

TEST(two_inputs_with_one_output_are_found_before_any_work) {
    save_plate("a.stl");
    expect_exit(0, "mkdir sub && cp a.stl sub && cp a.stl a.obj && cp a.stl b.stl && ln -s ../b.step sub/a.step");
    assert_refused("a.stl b.stl -o both.step");
    assert_refused("b.stl a.stl a.obj");
    assert_refused("a.stl sub/a.stl -o '{}.step'");
    assert_refused("a.stl sub/a.stl --report '{}.json'");
    assert_refused("b.stl sub/a.stl"); // through a link to a file that is not there yet
}

TEST(a_stream_has_one_use) {
    save_plate("a.stl");
    assert_refused("a.stl -o - --report -");
    assert_refused("a.stl ./a.stl -o -");
    assert_refused("- - -o '{}.step' <a.stl");
}

TEST(the_null_device_takes_any_number_of_outputs) {
    save_plate("a.stl");
    expect_exit(0, "mesh2brep a.stl a.stl -o /dev/null --report /dev/null");
    assert_string_equal(listing(), "a.stl ");
}
