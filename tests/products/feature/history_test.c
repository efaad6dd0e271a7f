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
    const Solid *again = replay(history);
    assert_near(solid_volume(again) / solid_volume(solid), 1, VOLUME_SLACK);
    assert_int_equal(solid_face_count(again), solid_face_count(solid));
    const SolidEdges edges = solid_edges(test_arena(), solid);
    EACH (edge, edges) assert_near(solid_distance(again, edge->middle), 0, 0.02);
    return history;
}

static void expect_size(const char *history, const char *path, double value) {
    assert_near(json_number(history, FORMAT("features.%s", path)), value, 1e-4);
}

TEST(holes_are_named_by_their_kind) {
    const char *history = expect_history(drilled_plate(), "extrude hole hole hole hole");
    expect_size(history, "1.diameter", 3);
    expect_size(history, "1.countersink_diameter", 7);
    expect_size(history, "1.countersink_angle", 90);
    expect_size(history, "2.diameter", 4);
    expect_size(history, "2.counterbore_diameter", 8);
    expect_size(history, "2.counterbore_depth", 3);
    expect_size(history, "3.depth", 6);
    expect_size(history, "3.point_angle", 90);
    expect_size(history, "4.diameter", 6);
    assert_int_equal(occurrences(history, "\"through\":\ttrue"), 3);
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

TEST(unexplained_faces_are_reported_and_fail_the_run) {
    const Solid *lump = solid_stretched(solid_sphere(5), vec3(1.6, 1.1, 0.8));
    save("part.stl",
         binary_stl(test_arena(), usual_mesh(solid_fuse(solid_box(40, 30, 10), solid_moved(lump, vec3(20, 15, 10))))));
    const Ran ran = expect_exit(3, "mesh2brep part.stl --history part.json --report -");
    assert_contains(ran.err, "the history is not complete");
    assert_contains(ran.err, "faces are unexplained (volume: 9");
    assert_contains(ran.out, "\"complete\":false");
    const int face = (int)json_number(ran.out, "history.unexplained_faces.0");
    assert_in_range(face, 1, json_number(ran.out, "faces.plane") + json_number(ran.out, "faces.freeform"));
    assert_contains(expect_exit(3, "mesh2brep --replay part.json -o again.step").err, "faces are unexplained");
    assert_near(solid_volume(solid_load("again.step")) / (40 * 30 * 10), 1, 0.1);
    expect_exit(3, "mesh2brep part.stl --script part.py");
    assert_contains(load("part.py").at, "NOT_COMPLETE");
}

TEST(an_open_shell_has_no_history) {
    save("part.stl", binary_stl(test_arena(), open_mesh()));
    assert_contains(expect_exit(3, "mesh2brep part.stl --allow-open --history part.json").err,
                    "an open shell has no history");
}
