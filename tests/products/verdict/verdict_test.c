// The one word, and the doubts behind it.
#include "support/recovery.h"
#include "support/scanner.h"

#include <string.h>

static Conversion assert_verdict(Conversion conversion, const char *verdict, const char *first_doubt) {
    assert_contains(conversion.report, FORMAT("\"verdict\":\"%s\"", verdict));
    assert_contains(conversion.report,
                    first_doubt ? FORMAT("\"doubts\":[{\"kind\":\"%s\"", first_doubt) : "\"doubts\":[]");
    assert_int_equal(conversion.status, strcmp(verdict, "unsound") == 0 ? M2B_UNMET : M2B_OK);
    return conversion;
}

static void assert_doubted_at(const Conversion *conversion, Vec3 place, double slack) {
    for (int axis = 0; axis < 3; axis++) {
        const double low = json_number(conversion->report, FORMAT("doubts.0.low.%d", axis));
        const double high = json_number(conversion->report, FORMAT("doubts.0.high.%d", axis));
        assert_near((low + high) / 2, component(place, axis), slack);
    }
}

static const Solid *plate_with(const Solid *tool) {
    return solid_cut(solid_box(30, 20, 5), solid_moved(tool, vec3(12, 9, 0)));
}

static Triangles cube_at(double side, Vec3 corner) {
    return usual_mesh(solid_moved(solid_box(side, side, side), corner));
}

TEST(primitives_with_fillets_and_a_nut_trap_are_recovered) {
    const Solid *bored = solid_fillet_near(plate_with(solid_cylinder(4, 5)), vec3(16, 9, 5), 1);
    const Solid *part = solid_cut(bored, solid_moved(polygonal_bar(3, 6, 2), vec3(24, 10, 0)));
    assert_verdict(convert_solid(solid_turned(part, vec3(1, 2, 3), 40), (Request){0}), "recovered", NULL);
}

TEST(vertices_that_a_cut_left_on_the_chords_are_no_doubt) {
    const Solid *tube = solid_cut(solid_moved(solid_box(26, 26, 20), vec3(-13, -13, 0)), polygonal_bar(10, 48, 20));
    const Solid *flat = solid_moved(solid_box(10, 30, 30), vec3(7.7, -15, -5));
    const Conversion cut = convert_solid(solid_cut(tube, flat), (Request){0});
    assert_verdict(cut, "recovered", NULL);
    assert_true(json_number(cut.report, "max_deviation") > 0.005);
}

TEST(an_open_shell_is_judged_by_its_faces) {
    assert_verdict(convert_triangles(open_mesh(), (Request){.flags = M2B_ALLOW_OPEN}), "recovered", NULL);
}

TEST(facets_are_a_doubt_with_a_place_and_a_remedy) {
    const Conversion lump = assert_verdict(convert_triangles(lumpy_mesh(), WITHOUT_FREEFORM), "approximated", "facets");
    assert_doubted_at(&lump, vec3(0, 0, 3), 0.3);
    assert_near(json_number(lump.report, "doubts.0.size"), norm(vec3(34, 20, 6)), 0.5);
    assert_contains(lump.report, "\"remedy\":\"Export a finer mesh.");
}

TEST(requiring_recovered_refuses_anything_less) {
    Request request = WITHOUT_FREEFORM;
    request.flags = M2B_REQUIRE_RECOVERED;
    assert_int_equal(convert_solid(solid_box(1, 2, 3), request).status, M2B_OK);
    const Conversion lump = convert_triangles(lumpy_mesh(), request);
    assert_int_equal(lump.status, M2B_UNMET);
    assert_contains(lump.error, "--require recovered: facets stand in");
}

TEST(a_hole_of_seven_sides_may_be_round_until_a_hint_makes_it_so) {
    const Solid *part = plate_with(polygonal_bar(3, 7, 5));
    const Conversion plain = assert_verdict(convert_solid(part, (Request){0}), "approximated", "polygon");
    assert_doubted_at(&plain, vec3(12, 9, 2.5), 0.2);
    assert_verdict(convert_solid(part, (Request){.key = "hints+", .value = "14.9,9.2,2.5=cylinder"}), "recovered",
                   NULL);
}

TEST(a_row_of_planes_for_a_curved_face_is_patchwork) {
    const Request as_planes = {.key = "hints+", .value = "10,0,2.5=plane"};
    assert_verdict(convert_solid(polygonal_bar(10, 24, 5), as_planes), "approximated", "patchwork");
}

TEST(a_spline_in_place_of_an_arc_is_a_doubt) {
    const Solid *part = solid_cut(solid_box(30, 20, 5), solid_moved(solid_cylinder(8, 5), vec3(15, 0, 0)));
    const Conversion hinted = convert_solid(part, (Request){.key = "hints+", .value = "15,8,2.5=freeform"});
    assert_verdict(hinted, "approximated", "spline");
}

TEST(a_detail_that_a_wide_tolerance_swallows_is_a_doubt) {
    const Triangles roof = usual_mesh(solid_prism((Vec2[]){{0, 0}, {40, 0}, {40, 10}, {20, 10.1}, {0, 10}}, 5, 20));
    assert_verdict(convert_triangles(roof, (Request){0}), "recovered", NULL);
    const Conversion flattened = convert_triangles(roof, (Request){.key = "input.tolerance", .value = "0.5"});
    assert_contains(flattened.report, "\"verdict\":\"approximated\"");
    assert_contains(flattened.report, "{\"kind\":\"deviation\"");
}

TEST(the_faces_stand_off_the_mesh_by_its_sag) {
    const Conversion bar = convert_solid(polygonal_bar(10, 24, 30), (Request){0});
    const double sag = 10 * (1 - cos(PI / 24));
    assert_near(json_number(bar.report, "surface_deviation"), sag, 0.02 * sag);
    assert_near(json_number(bar.report, "max_deviation"), 0, 1e-5);
}

TEST(a_scan_is_recovered_within_its_noise) {
    const Triangles scan = scan_shape(test_arena(), bored_plate, vec3(22, 14, 7), (Scanner){0.5, 0.02, 0});
    assert_verdict(convert_triangles(scan, (Request){0}), "recovered", NULL);
}

TEST(cavities_that_overlap_are_unsound_and_those_that_do_not_are_sound) {
    const Triangles hollow = joined(cube_at(30, vec3(0, 0, 0)), cube_at(10, vec3(2, 2, 2)), true);
    const Conversion apart = convert_triangles(joined(hollow, cube_at(10, vec3(13, 8, 8)), true), (Request){0});
    assert_verdict(apart, "recovered", NULL);
    const Conversion askew = convert_triangles(joined(hollow, cube_at(10, vec3(8, 8, 8)), true), (Request){0});
    assert_verdict(askew, "unsound", "crossing");
    assert_doubted_at(&askew, vec3(10, 10, 10), 2);
    assert_contains(askew.error, "the solid crosses itself around");
    const Conversion in_line = convert_triangles(joined(hollow, cube_at(10, vec3(8, 2, 2)), true), (Request){0});
    assert_verdict(in_line, "unsound", "crossing");
}

TEST(a_dent_through_the_floor_is_unsound) {
    const Solid *dented = solid_cut(solid_box(20, 20, 10), solid_moved(solid_box(4, 4, 5), vec3(3, 11, 5)));
    const Triangles mesh = usual_mesh(dented);
    EACH (corner, mesh) corner->z = corner->z == 5 ? -3 : corner->z;
    const Conversion found = assert_verdict(convert_triangles(mesh, (Request){0}), "unsound", "crossing");
    assert_doubted_at(&found, vec3(5, 13, 0), 1e-3);
}

TEST(a_bore_that_would_break_through_a_wall_gives_way) {
    const Solid *bore = solid_turned(polygonal_bar(5, 12, 10), vec3(0, 0, 1), 15);
    const Solid *block = solid_moved(solid_box(14.9, 20, 16), vec3(-10, -10, -3));
    const Solid *open_at_the_top = solid_fuse(bore, solid_moved(solid_box(2, 2, 5), vec3(-1, -1, 9)));
    const Conversion found = recover(solid_cut(block, open_at_the_top)).conversion;
    assert_sound(&found, 1);
    assert_contains(found.report, "\"verdict\":\"approximated\"");
    assert_int_equal(faces_with_radius(&found.found, SURFACE_CYLINDER, 5, 0.01), 0);
}

TEST(a_body_that_is_left_out_is_a_doubt) {
    Vec3 corners[] = {{50, 0, 0}, {54, 0, 0}, {50, 4, 0}};
    const Triangles leaf = {corners, 3, 3};
    const Triangles mesh = joined(joined(cube_at(10, vec3(0, 0, 0)), leaf, false), leaf, true);
    const Conversion found = assert_verdict(convert_triangles(mesh, (Request){0}), "approximated", "left_out");
    assert_doubted_at(&found, vec3(52, 2, 0), 1e-6);
}
