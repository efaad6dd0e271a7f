// A replay that does not give the part is no success.
#include "products/feature/written.h"

#define NEXT "}, {'name': 'next', "
#define THROUGH "'type': 'hole', 'through': true, 'centers': [[10, 0]], " PLANE

static Ran expect_replay(int code, const char *history) {
    save("part.json", bytes_of(history));
    return expect_exit(code,
                       "rm -f part.step part.py again.json; "
                       "mesh2brep --replay part.json -o part.step --script part.py --history again.json --report -");
}

TEST(a_split_is_written_and_blamed_on_the_feature_that_made_it) {
    const Ran ran = expect_replay(3, block_with(BOX("cut", 0, 2) NEXT THROUGH ", 'diameter': 2"));
    assert_contains(ran.err, "part.json: feature 2 (mine): from here on the part is in pieces, 2 solids for 1");
    assert_contains(ran.out, "\"complete\":false");
    assert_contains(load("part.py").at, "NOT_COMPLETE = \"feature 2 (mine)");
    assert_int_equal(read_cad("part.step", M2B_STEP).solids, 2);
    expect_replay(3, load("again.json").at);
}

TEST(pieces_that_a_later_feature_joins_are_no_split) {
    expect_replay(0, history_with("'solids': 1,", BOX("cut", 0, 2) NEXT BOX("add", 0, 4)));
    expect_replay(0, block_with(BOX("cut", 0, 2) NEXT BOX("add", 0, 4)));
    assert_int_equal(occurrences(load("part.py").at, "NOT_COMPLETE"), 0);
}

TEST(the_file_says_how_many_solids_are_meant) {
    assert_contains(expect_replay(3, history_with("'solids': 1,", BOX("add", 20, 4))).err,
                    "feature 2 (mine): from here");
    expect_replay(0, history_with("'solids': 2,", BOX("cut", 0, 2)));
    assert_contains(expect_replay(1, history_with("'solids': 1.5,", BOX("cut", 0, 2))).err, "a whole number");
}

TEST(where_it_does_not_say_only_an_addition_may_stand_apart) {
    assert_contains(expect_replay(0, block_with(BOX("add", 20, 4))).err, "it gives 2 solids");
    assert_contains(expect_replay(3, block_with(BOX("add", 20, 4) NEXT BOX("cut", 0, 2))).err, "feature 3 (next)");
    assert_contains(expect_replay(3, block_with(BOX("cut", 0, 2) NEXT BOX("add", 15, 4))).err, "feature 2 (mine)");
}

TEST(an_edit_that_splits_a_stored_history_without_a_count_is_caught) {
    assert_contains(expect_replay(3, history_with("'complete': true,", BOX("cut", 0, 2))).err, "set \"solids\"");
}

TEST(a_found_history_counts_the_solids_of_its_part) {
    const char *history = recover(solid_fuse(solid_box(20, 20, 5), solid_moved(solid_cylinder(4, 12), vec3(40, 0, 0))));
    assert_near(json_number(history, "solids"), 2, 0);
    expect_replay(0, history);
    expect_replay(3, replaced(history, "\"solids\":\t2", "\"solids\":\t1"));
}

TEST(an_empty_or_invalid_solid_is_not_written) {
    assert_contains(expect_replay(3, block_with(THROUGH ", 'diameter': 90" NEXT BOX("add", 0, 4))).err,
                    "feature 2 (mine): it leaves no solid");
    assert_false(exists("part.step"));
    const char *crossed = "'type': 'extrude', 'operation': 'add', 'depth': 5, " PLANE ", 'profiles': [{'outline': ["
                          "{'type': 'line', 'to': [40, 0]}, {'type': 'line', 'to': [60, 9]}, "
                          "{'type': 'line', 'to': [60, 0]}, {'type': 'line', 'to': [40, 5]}]}]";
    assert_contains(expect_replay(3, block_with(crossed)).err, "feature 2 (mine): it leaves a solid that is not valid");
    assert_false(exists("part.step"));
}

TEST(an_incomplete_history_stays_so_until_the_user_says_otherwise) {
    const char *keys = "'complete': false, 'reason': '2 of 9 faces are unexplained',";
    assert_contains(expect_replay(3, history_with(keys, BOX("add", 15, 4))).err, "not complete: 2 of 9 faces");
    assert_true(exists("part.step"));
    assert_contains(load("part.py").at, "NOT_COMPLETE = \"2 of 9 faces");
    assert_contains(expect_replay(3, load("again.json").at).err, "not complete: 2 of 9 faces");
    expect_replay(0, history_with("'complete': true,", BOX("add", 15, 4)));
    assert_contains(expect_replay(3, "{\"version\": 1, \"complete\": false, \"features\": []}").err, "not complete");
}

TEST(where_a_solid_touches_itself_each_side_has_its_own_edge) {
    const char *first = replaced(BOX("cut", 2, 4), "'height': 20", "'height': 4");
    const char *pocket = replaced(replaced(first, "'depth': 10", "'depth': 3"), "[2, 0]", "[2, 2]");
    expect_replay(0, block_with(FORMAT("%s" NEXT "%s", pocket, replaced(pocket, "[2, 2]", "[-2, -2]"))));
    assert_int_equal(occurrences(load("part.step").at, "=EDGE_CURVE("), 3 * 12);
    assert_true(read_cad("part.step", M2B_STEP).valid);
}
