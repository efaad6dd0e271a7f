// Histories of parts with known features.
#include "products/feature/parts.h"

#include <string.h>

// The history is complete, has these types in this order, and replays to the solid.
static const char *expect_history(const Solid *solid, const char *types) {
    const char *history = recover(solid), *found = "";
    assert_contains(history, "\"complete\":\ttrue");
    const char *key = "\n\t\t\t\"type\":\t\"";
    for (const char *at = strstr(history, key); at; at = strstr(at + 1, key))
        found = FORMAT("%s%s%.*s", found, *found ? " " : "", (int)strcspn(at + strlen(key), "\""), at + strlen(key));
    assert_string_equal(found, types);
    expect_same(solid, replay(history));
    return history;
}

static void expect_size(const char *history, const char *path, double value) {
    assert_near(json_number(history, FORMAT("features.%s", path)), value, 1e-4);
}

TEST(holes_are_named_by_their_kind) {
    const char *history = expect_history(drilled_plate(), "extrude hole hole hole");
    expect_size(history, "1.diameter", 3);
    expect_size(history, "1.countersink_diameter", 7);
    expect_size(history, "1.countersink_angle", 90);
    expect_size(history, "2.diameter", 4);
    expect_size(history, "2.counterbore_diameter", 8);
    expect_size(history, "2.counterbore_depth", 3);
    expect_size(history, "3.depth", 6);
    expect_size(history, "3.point_angle", 90);
    expect_size(history, "0.profiles.0.holes.0.0.diameter", 6);
    assert_int_equal(occurrences(history, "\"through\":\ttrue"), 2);
}

TEST(a_changed_diameter_changes_only_that_hole) {
    const char *history = recover(drilled_plate());
    const SolidFaces before = solid_faces(test_arena(), replay(history));
    const SolidFaces after =
        solid_faces(test_arena(), replay(replaced(history, "\"diameter\":\t6,", "\"diameter\":\t4.4,")));
    assert_int_equal(after.count, before.count);
    int holes = 0, planes = 0;
    for (int f = 0; f < before.count; f++) {
        const double grown = after.at[f].area - before.at[f].area;
        if (fabs(grown) < 1e-6) {
            assert_near(distance(after.at[f].centre, before.at[f].centre), 0, 1e-6);
        } else if (after.at[f].kind == SURFACE_PLANE) {
            assert_near(grown, PI * (3 * 3 - 2.2 * 2.2), 1e-6);
            planes++;
        } else {
            assert_near(after.at[f].radius, 2.2, 1e-9);
            holes++;
        }
    }
    assert_int_equal(holes, 1);
    assert_int_equal(planes, 2);
}

TEST(a_bolt_circle_is_a_pattern_however_the_part_lies) {
    const Solid *solid = solid_moved(solid_turned(solid_scaled(flange(), 2), vec3(1, 2, 3), 40), vec3(7, -9, 30));
    const char *history = expect_history(solid, "revolve hole pattern");
    expect_size(history, "1.diameter", 8);
    expect_size(history, "2.count", 5);
    expect_size(history, "2.angle", 72);
}

TEST(a_grid_of_holes_is_a_pattern) {
    const char *history = expect_history(grid_plate(), "extrude hole pattern");
    assert_near(json_number(history, "features.2.count") * json_number(history, "features.2.spacing") +
                    json_number(history, "features.2.rows") * json_number(history, "features.2.row_spacing"),
                3 * 14 + 2 * 11, 1e-4);
}

TEST(blends_follow_the_sharp_solid) {
    expect_size(expect_history(rounded_block(), "extrude fillet"), "1.radius", 2);
    expect_size(expect_history(chamfered_block(), "extrude chamfer"), "1.distance", 1.5);
}

TEST(a_boss_has_its_draft) {
    const char *history = expect_history(drafted_boss(), "extrude extrude");
    assert_contains(history, "\"draft\":\t5,");
}

TEST(revolutions_are_trimmed_or_partial) {
    assert_contains(expect_history(sliced_cone(), "revolve trim"), "\"surface\":\t\"plane\"");
    expect_size(expect_history(sector(), "revolve"), "0.angle", 110);
}

TEST(a_cam_is_one_closed_spline) { assert_int_equal(occurrences(expect_history(cam(), "extrude"), "\"spline\""), 1); }

TEST(a_bent_rod_is_a_sweep) { expect_size(expect_history(elbow(), "sweep"), "0.profiles.0.outline.0.diameter", 10); }

TEST(a_duct_is_a_loft) { expect_history(duct(), "loft"); }

TEST(the_same_part_gives_the_same_bytes) { assert_string_equal(recover(flange()), recover(flange())); }

TEST(a_hollow_box_is_a_shell) { expect_size(expect_history(tray(50, 2), "extrude shell"), "1.thickness", 2); }

TEST(a_cut_starts_on_its_face_and_an_image_is_a_mirror) {
    expect_size(expect_history(socketed_block(), "extrude hole mirror"), "1.depth", 9);
    const Solid *pocket = solid_moved(solid_box(10, 8, 9), vec3(5, 6, 7));
    expect_size(expect_history(solid_cut(solid_box(40, 30, 10), pocket), "extrude extrude"), "1.plane.origin.2", 10);
}

TEST(a_gusset_is_a_rib) { assert_contains(expect_history(ribbed_bracket(4), "extrude extrude"), "\"rib1\""); }

TEST(a_turned_arc_stays_a_torus) {
    const Solid *ring = solid_fillet_near(drill(solid_cylinder(20, 6), 0, 0, 24), vec3(12, 0, 6), 2.5);
    const Solid *grooved = solid_cut(ring, solid_moved(solid_torus(21, 2), vec3(0, 0, 3)));
    assert_int_equal(solid_faces_of(replay(recover(grooved)), SURFACE_TORUS), 2);
}

TEST(bodies_that_touch_stay_apart) {
    const Solid *lid = solid_moved(solid_cylinder(4, 3), vec3(10, 10, 5));
    const char *history = expect_history(solid_group(solid_box(20, 20, 5), lid), "extrude extrude");
    expect_size(history, "1.body", 2);
    assert_int_equal(read_cad("edited.step", M2B_STEP).solids, 2);
}

TEST(what_no_feature_explains_is_imported_under_its_holes) {
    expect_history(lumpy_plate(4), "import hole");
    expect_same(edited("hole_diameter=2.5"), lumpy_plate(2.5));
    const Ran ran = expect_exit(3, "mesh2brep part.stl --history part.json --strict --report -");
    assert_contains(ran.err, "warning: no feature explains 7 of 8 faces, so the history imports them");
    assert_near(json_number(ran.out, "history.parametric"), TURN * 2 * 10 / 3900, 0.002);
    assert_int_equal(occurrences(ran.out, "\"feature\":\"import1\""), 7);
    assert_in_range(json_number(ran.out, "history.unexplained_faces.6"), 7, 8);
}

TEST(a_fillet_comes_off_an_import_too) {
    expect_history(solid_fillet_near(lumpy_plate(4), vec3(40, 30, 5), 3), "import hole fillet");
    expect_same(edited("fillet_radius=1"), solid_fillet_near(lumpy_plate(4), vec3(40, 30, 5), 1));
}

TEST(without_time_the_history_is_the_import) {
    save_plate("part.stl");
    expect_exit(0, "mesh2brep part.stl --history part.json --set history.seconds=0");
    assert_near(json_number(load("part.json").at, "features.0.faces.6"), 7, 0);
    assert_near(solid_volume(replay(load("part.json").at)), 6000 - PI * 160, 1e-6);
}

TEST(an_open_shell_has_no_history) {
    save("part.stl", binary_stl(test_arena(), open_mesh()));
    assert_contains(expect_exit(3, "mesh2brep part.stl --allow-open --history part.json").err,
                    "an open shell has no history");
}
