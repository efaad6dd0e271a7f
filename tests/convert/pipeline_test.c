// Whole parts: made from known dimensions, meshed, converted and read back.
#include "support/conversion.h"

// Single precision holds these parts to about 2e-6 mm.
static const double MM = 1e-4, RADIANS = 1e-3 * DEGREE;

static Conversion recovered(const Solid *part, int solids) {
    const Conversion conversion = convert_solid(part, (Request){.flags = M2B_STRICT});
    assert_recovered(&conversion, part, solids);
    return conversion;
}

TEST(a_box_has_six_planes_and_twelve_lines) {
    const ReadBack found = recovered(solid_box(30, 20, 10), 1).found;
    assert_int_equal(found.curves[CURVE_LINE], 12);
    assert_near(found.volume, 6000, 1e-6);
}

TEST(a_hole_is_one_face_between_two_whole_circles) {
    const Solid *part = solid_cut(solid_box(30, 20, 10), solid_moved(solid_cylinder(4.25, 10), vec3(12, 9, 0)));
    const ReadBack found = recovered(part, 1).found;
    const Surface hole = only_surface(&found, SURFACE_CYLINDER);
    assert_near(hole.radius, 4.25, MM);
    assert_near(axis_distance(&hole.frame, vec3(12, 9, 0)), 0, MM);
    assert_near(axis_distance(&hole.frame, vec3(12, 9, 10)), 0, MM);
    assert_int_equal(found.curves[CURVE_CIRCLE], 2);
    assert_int_equal(found.curves[CURVE_LINE], 12);
}

TEST(a_cone_keeps_its_angle_with_and_without_its_apex) {
    for (int top = 0; top <= 4; top += 4) {
        const ReadBack found = recovered(solid_cone(10, top, 15), 1).found;
        assert_near(fabs(only_surface(&found, SURFACE_CONE).angle), atan2(10 - top, 15), RADIANS);
    }
}

TEST(a_whole_sphere_is_written_as_two_halves) {
    const Conversion ball = convert_solid(solid_sphere(7), (Request){0});
    assert_sound(&ball, 1);
    assert_int_equal(ball.found.faces.count, 2);
    assert_int_equal(faces_with_radius(&ball.found, SURFACE_SPHERE, 7, MM), 2);
    assert_near(ball.found.volume, 4 * PI / 3 * 7 * 7 * 7, 0.01);
}

TEST(a_whole_torus_keeps_both_radii) {
    const ReadBack found = recovered(solid_torus(12, 3), 1).found;
    assert_near(only_surface(&found, SURFACE_TORUS).radius, 12, MM);
    assert_near(only_surface(&found, SURFACE_TORUS).tube, 3, MM);
}

TEST(a_fillet_round_a_rim_is_a_torus) {
    const ReadBack found = recovered(solid_fillet_near(solid_cylinder(10, 12), vec3(10, 0, 12), 2), 1).found;
    assert_near(only_surface(&found, SURFACE_TORUS).radius, 8, MM);
    assert_near(only_surface(&found, SURFACE_TORUS).tube, 2, MM);
    assert_int_equal(found.curves[CURVE_CIRCLE], 3);
}

TEST(a_rounded_box_has_cylinders_and_spherical_corners) {
    const ReadBack found = recovered(solid_fillet_all(solid_box(30, 20, 10), 2), 1).found;
    assert_int_equal(faces_with_radius(&found, SURFACE_CYLINDER, 2, MM), 12);
    assert_int_equal(faces_with_radius(&found, SURFACE_SPHERE, 2, MM), 8);
}

TEST(chamfers_are_cones_on_a_shaft_and_planes_on_a_box) {
    const ReadBack shaft = recovered(solid_chamfer_near(solid_cylinder(6, 20), vec3(6, 0, 20), 1.5), 1).found;
    assert_near(fabs(only_surface(&shaft, SURFACE_CONE).angle), 45 * DEGREE, RADIANS);
    assert_int_equal(recovered(solid_chamfer_all(solid_box(30, 20, 10), 1), 1).found.faces.count, 26);
}

TEST(an_octagonal_bar_stays_planar) {
    Vec2 corners[8];
    for (int i = 0; i < 8; i++) corners[i] = (Vec2){9 * cos(i * TURN / 8), 9 * sin(i * TURN / 8)};
    const ReadBack found = recovered(solid_prism(corners, 8, 25), 1).found;
    assert_int_equal(faces_of(&found, SURFACE_PLANE), 10);
}

TEST(a_slanted_cut_through_a_cylinder_is_an_ellipse) {
    const Solid *above = solid_moved(solid_turned(solid_cylinder(30, 30), vec3(1, 0, 0), 25), vec3(0, 0, 15));
    const ReadBack found = recovered(solid_cut(solid_cylinder(6, 25), above), 1).found;
    assert_int_equal(found.curves[CURVE_ELLIPSE], 1);
    assert_int_equal(found.curves[CURVE_CIRCLE], 1);
}

TEST(a_cross_bore_keeps_both_cylinders) {
    const Solid *bore = solid_moved(solid_turned(solid_cylinder(3, 30), vec3(1, 0, 0), 90), vec3(0, 15, 12));
    const ReadBack found = recovered(solid_cut(solid_cylinder(8, 24), bore), 1).found;
    assert_int_equal(faces_with_radius(&found, SURFACE_CYLINDER, 8, MM), 1);
    assert_int_equal(faces_with_radius(&found, SURFACE_CYLINDER, 3, MM), 1);
}

TEST(a_part_gives_the_same_faces_turned_moved_and_scaled) {
    const Vec2 outline[] = {{3, 0}, {12, 0}, {12, 5}, {7, 10}, {7, 20}, {3, 20}};
    const Solid *placed = solid_moved(solid_turned(solid_revolve(outline, 6, 270), vec3(1, 2, 3), 50), vec3(40, -9, 7));
    const double factors[] = {0.01, 1, 100};
    for (int i = 0; i < COUNT(factors); i++) {
        const Solid *part = solid_scaled(placed, factors[i]);
        const Conversion conversion =
            convert_triangles(solid_tessellate(test_arena(), part, 0.05 * factors[i], 30), (Request){0});
        assert_recovered(&conversion, part, 1);
        assert_int_equal(faces_with_radius(&conversion.found, SURFACE_CYLINDER, 7 * factors[i], MM * factors[i]), 1);
    }
}

TEST(what_is_not_recognised_stays_as_facets_of_a_closed_solid) {
    const Conversion lump = convert_triangles(lumpy_mesh(), WITHOUT_FREEFORM);
    assert_sound(&lump, 1);
    assert_true(json_number(lump.report, "faces.facet") > 0);
    assert_true(json_number(lump.report, "facet_area_fraction") > 0.25);
    const double half_ellipsoid = 2 * PI / 3 * 17 * 10 * 6;
    assert_near(lump.found.volume, half_ellipsoid, 0.05 * half_ellipsoid);
}
