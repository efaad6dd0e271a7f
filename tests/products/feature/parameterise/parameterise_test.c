// A changed parameter gives the part that a designer would have made with that size.
#include "products/feature/parts.h"

static void expect_parameters(const Solid *solid, const char *parameters) {
    const char *flat = replaced(replaced(replaced(recover(solid), "\n", ""), "\t", ""), "\"", "");
    assert_contains(flat, FORMAT("parameters:{%s}", parameters));
}

TEST(a_bracket_has_its_overall_sizes_first_and_one_wall) {
    expect_parameters(bracket(60, 30, 40, 5), "length:60,height:40,width:30,wall:5");
    expect_same(edited("length=95"), bracket(95, 30, 40, 5));
    expect_same(edited("wall=2.5 --param width=12 --param height=55"), bracket(60, 12, 55, 2.5));
}

TEST(the_numbers_are_the_designs_wherever_the_part_lies) {
    const Solid *askew =
        solid_moved(solid_turned(bracket(60, 30, 40, 5), vec3(1, 2, 3), 40), vec3(36.055235405, -7, 3));
    const char *history = recover(askew);
    assert_near(json_number(history, "parameters.wall"), 5, 0);
    assert_near(json_number(history, "parameters.length"), 60, 0);
    assert_near(solid_volume(edited("wall=8")), solid_volume(bracket(60, 30, 40, 8)), 0.01);
}

TEST(holes_stay_centred_and_corners_stay_tangent) {
    expect_parameters(motor_plate(60, 22.5, 31, 4), "length:60,width:44,thickness:4,bore:22.5,hole_diameter:3.2,"
                                                    "hole_spacing:31,corner_radius:4,hole_count:2,row_count:2");
    expect_same(edited("bore=24"), motor_plate(60, 24, 31, 4));
    expect_same(edited("length=80 --param hole_spacing=26 --param corner_radius=9"), motor_plate(80, 22.5, 26, 9));
}

TEST(a_keyway_keeps_its_width_in_a_wider_bore) {
    assert_contains(recover(keyed_hub(12)), "cath(bore / 2, ");
    expect_same(edited("bore=10"), keyed_hub(10));
}

static const Solid *snowman(double head) {
    return solid_fuse(solid_cylinder(20, 6), solid_moved(solid_cylinder(head / 2, 6), vec3(21, 8, 0)));
}

TEST(two_arcs_go_on_meeting) {
    recover(snowman(14));
    expect_same(edited("boss_diameter=18"), snowman(18));
}

TEST(a_bolt_circle_takes_six_holes_for_five) {
    recover(flange_with(5, 44));
    assert_near(solid_volume(edited("hole_count=6")), solid_volume(flange_with(6, 44)), 1e-3);
    expect_same(edited("bolt_circle=50"), flange_with(5, 50));
}

static const Solid *rail(int holes) {
    const Solid *solid = solid_box(100, 20, 8);
    for (int i = 0; i < holes; i++) solid = drill(solid, 50 + 15 * (i - (holes - 1) / 2.0), 10, 5);
    return solid;
}

TEST(a_longer_row_stays_centred_and_must_stay_on_the_part) {
    recover(rail(4));
    expect_same(edited("hole_count=6"), rail(6));
    assert_contains(expect_exit(3, "mesh2brep --replay part.json --param hole_count=12 -o edited.step").err,
                    "feature 2 (hole1): it misses the part");
}

TEST(a_shell_a_rib_and_a_fillet_follow_the_part) {
    recover(tray(50, 2));
    expect_same(edited("length=70 --param wall=3"), tray(70, 3));
    recover(ribbed_bracket(4));
    expect_same(edited("rib_thickness=7"), ribbed_bracket(7));
    recover(rounded_block());
    expect_same(edited("length=90 --param fillet_radius=3"), solid_fillet_all(solid_box(90, 20, 12), 3));
}

TEST(a_size_that_cannot_grow_is_held_and_the_report_says_so) {
    save("part.stl", binary_stl(test_arena(), usual_mesh(drill(solid_box(40, 20.5, 6), 15, 10.25, 20))));
    const char *report = expect_exit(0, "mesh2brep part.stl --history part.json --report -").out;
    assert_near(json_number(report, "history.held.bore"), 20, 0);
    assert_near(json_number(report, "history.parameters.length"), 40, 0);
    assert_int_equal(occurrences(load("part.json").at, "bore"), 0);
}

TEST(each_face_names_its_feature_and_the_parameters_that_move_it) {
    save_plate("part.stl");
    const char *report = expect_exit(0, "mesh2brep part.stl --history part.json --report -").out;
    assert_int_equal(occurrences(report, "\"feature\":\"extrude1\""), 6);
    assert_int_equal(occurrences(report, "\"feature\":\"extrude1\",\"parameters\":[\"length\"]"), 1);
    assert_int_equal(occurrences(report, "\"feature\":\"hole1\",\"parameters\":[\"length\",\"width\",\"bore\"]"), 1);
    const char *again = expect_exit(0, "mesh2brep --replay part.json -o again.step --report -").out;
    assert_int_equal(occurrences(again, "\"feature\":\"hole1\""), 1);
}
