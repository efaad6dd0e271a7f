// The ways to edit a history of version 2, and the edits that break a part.
#include "products/feature/written.h"

#include <string.h>

static const char *plate(void) { return recover(drill(solid_box(30, 20, 10), 10, 10, 6)); }
static double plate_volume(double height, double bore) { return height * (600 - PI * bore * bore / 4); }

TEST(a_plain_number_a_parameter_and_an_expression_can_each_be_changed_in_the_file) {
    const char *history = plate();
    assert_near(solid_volume(replay(replaced(history, "\"depth\":\t10", "\"depth\":\t7"))), plate_volume(7, 6), 1e-6);
    assert_near(solid_volume(replay(replaced(history, "\"bore\":\t6", "\"bore\":\t8"))), plate_volume(10, 8), 1e-6);
    assert_near(solid_volume(replay(replaced(history, "\"bore = 6", "\"height / 2 = 6"))), plate_volume(10, 5), 1e-6);
    save("part.json", bytes_of(replaced(history, "\"diameter\":\t6", "\"diameter\":\t4")));
    assert_near(solid_volume(edited("height=12")), plate_volume(12, 4), 1e-6);
}

TEST(an_edited_history_is_written_with_its_expressions) {
    plate();
    expect_exit(
        0, "mesh2brep --replay part.json --param bore=8 -o next.step --history next.json && mv next.json part.json");
    assert_contains(load("part.json").at, "\"bore = 8\"");
    assert_near(solid_volume(edited("height=4")), plate_volume(4, 8), 1e-6);
}

TEST(a_wrong_parameter_is_wrong_usage) {
    static const char *const cases[][2] = {
        {"--replay part.json --param lenght=40", "no parameter \"lenght\"; it has length, width, height, bore"},
        {"--replay part.json --param bore=8mm", "needs a number"},
        {"--replay part.json --param bore=nan", "needs a number"},
        {"--replay part.json --param bore", "NAME=VALUE"},
        {"part.stl --param bore=8", "needs --replay"},
    };
    plate();
    for (int i = 0; i < COUNT(cases); i++)
        assert_contains(expect_exit(2, FORMAT("mesh2brep %s -o wrong.step --report wrong.json", cases[i][0])).err,
                        cases[i][1]);
    expect_exit(
        2, "mesh2brep --replay part.json --param lenght=40 -o wrong.step --report '{}-wrong.json' --junit wrong.xml");
    assert_null(strstr(listing(), "wrong"));
    save("old.json", bytes_of(block_with(BOX("add", 15, 4))));
    assert_contains(expect_exit(2, "mesh2brep --replay old.json --param depth=3").err, "it has none");
}

static void expect_break(const char *change, const char *words) {
    assert_contains(expect_exit(3, FORMAT("mesh2brep --replay part.json --param %s -o broken.step", change)).err,
                    words);
}

TEST(an_edit_that_breaks_the_part_names_the_feature) {
    recover(drill(solid_box(30, 20, 10), 15, 10, 6));
    expect_break("bore=24", "feature 2 (hole1): from here on the part is in pieces");
    expect_break("bore=90", "feature 2 (hole1): it leaves no solid");
    expect_break("height=-1",
                 "feature 1 (extrude1): \"depth\" must be a number above 0 and at most 1e+08, but height is");
    recover(rounded_block());
    expect_break("fillet_radius=40", "feature 2 (fillet1): ");
    recover(bracket(60, 30, 40, 5));
    expect_break("wall=45", "feature 1 (extrude1): a side of its sketch shrinks to nothing");
    recover(keyed_hub(12));
    expect_break("bore=1", "has no value");
}

TEST(an_edit_that_changes_the_faces_gives_a_warning) {
    recover(drill(solid_box(40, 30, 10), 8, 12, 10));
    assert_contains(expect_exit(0, "mesh2brep --replay part.json --param bore=18 -o open.step").err,
                    "warning: feature 1 (extrude1): it makes 7 faces now, not 6");
}

TEST(a_cut_goes_through_all_until_its_depth_is_changed) {
    const char *cut =
        replaced(BOX("cut", 0, 2), "'depth': 10", "'depth': 4, 'through': true, 'expressions': {'depth': '4 = 4'}");
    const char *history =
        replaced(replaced(block_with(replaced(cut, "20}", "5}")), "\"version\": 1", "\"version\": 2"), "\n", "");
    assert_near(solid_volume(replay(history)), 6000 - 10 * 10, 1e-6);
    assert_near(solid_volume(replay(replaced(history, "\"depth\": 4", "\"depth\": 3"))), 6000 - 10 * 3, 1e-6);
}

TEST(a_fault_in_an_expression_or_a_name_is_one_of_the_file) {
    static const char *const cases[][3] = {
        {"\"bore = 6", "\"boar = 6",
         "feature 2 (hole1): the expression for \"diameter\": there is no parameter \"boar\""},
        {"\"bore\":\t6", "\"bore\":\t\"6\"", "the parameter \"bore\" must be a number"},
        {"\"bore\":\t6", "\"bore\":\t6, \"my bore\": 1", "\"my bore\" must be named with"},
        {"\"bore\":\t6", "\"bore\":\t6, \"bore\": 1", "is there twice"},
    };
    const char *history = plate();
    for (int i = 0; i < COUNT(cases); i++) {
        save("broken.json", bytes_of(replaced(history, cases[i][0], cases[i][1])));
        assert_contains(expect_exit(1, "mesh2brep --replay broken.json").err, cases[i][2]);
    }
}
