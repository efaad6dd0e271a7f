#include "support/recovery.h"

static const double MM = 1e-4;

// Beside the two holes there is a fillet, a round hole and a cone, none of which a hint may touch.
static const Solid *plate_with(const Solid *left, const Solid *right) {
    const Solid *plate = solid_fillet_near(solid_box(50, 20, 6), vec3(0, 0, 3), 3);
    plate = solid_chamfer_near(solid_cut(plate, rod(3, 6, vec3(40, 10, 0), vec3(0, 0, 1))), vec3(43, 10, 6), 1);
    return solid_cut(solid_cut(plate, solid_moved(left, vec3(10, 10, 0))), solid_moved(right, vec3(25, 10, 0)));
}

static Recovery hinted(const Solid *meshed, const Solid *expected, const char *hint) {
    return recover_mesh(expected, usual_mesh(meshed), (Request){.key = "hints", .value = FORMAT("[\"%s\"]", hint)});
}

TEST(one_of_two_pentagonal_holes_becomes_a_cylinder) {
    const Solid *five = polygonal_bar(1.5, 5, 6);
    assert_same_edges(hinted(plate_with(five, five), plate_with(solid_cylinder(1.5, 6), five), "8.8,10,3=cylinder"),
                      MM);
}

TEST(a_square_hole_can_be_a_cylinder) {
    const Solid *four = polygonal_bar(2, 4, 6);
    assert_same_edges(hinted(plate_with(four, four), plate_with(four, solid_cylinder(2, 6)), "26,11,3=cylinder"), MM);
}

TEST(one_of_two_twelve_sided_holes_stays_planar) {
    const Solid *twelve = polygonal_bar(4, 12, 6);
    assert_same_edges(hinted(plate_with(twelve, twelve), plate_with(twelve, solid_cylinder(4, 6)), "13.7,11,3=plane"),
                      MM);
}

TEST(a_coarse_countersink_becomes_a_cone) {
    const Vec2 outline[] = {{0, 0}, {1.5, 0}, {4.5, 6}, {0, 6}};
    const Solid *coarse = polygonal_revolve(outline, COUNT(outline), 7);
    assert_same_edges(hinted(plate_with(coarse, coarse), plate_with(solid_cone(1.5, 4.5, 6), coarse), "7.3,10,3=cone"),
                      MM);
}

TEST(a_coarse_bead_becomes_a_sphere) {
    const Vec2 outline[] = {{1, -3}, {4, -3}, {5, 0}, {4, 3}, {1, 3}};
    const Solid *slab = solid_moved(solid_cut(solid_cylinder(6, 6), polygonal_bar(1, 8, 6)), vec3(0, 0, -3));
    assert_same_faces(
        hinted(polygonal_revolve(outline, COUNT(outline), 8), solid_common(solid_sphere(5), slab), "4,1.7,1.5=sphere"),
        MM);
}

TEST(a_cylinder_can_be_free_form) {
    const Solid *part = plate_with(solid_cylinder(4, 6), solid_cylinder(2, 6));
    const Recovery plate = hinted(part, part, "14,10,3=freeform");
    const int pieces = (int)json_number(assert_same_volume(plate, 1e-4).conversion.report, "faces.freeform");
    assert_in_range(pieces, 1, 2);
    assert_int_equal(faces_with_radius(&plate.conversion.found, SURFACE_CYLINDER, 4, 1), 2);
    assert_int_equal(plate.conversion.found.faces.count, solid_face_count(part) - 1 + pieces);
}

TEST(a_hint_that_says_what_is_found_anyway_changes_no_byte) {
    const Solid *part = plate_with(solid_cylinder(4, 6), polygonal_bar(3, 6, 6));
    const Bytes plain = recover(part).conversion.file;
    assert_true(same_bytes(hinted(part, part, "14,10,3=cylinder").conversion.file, plain));
    assert_true(same_bytes(hinted(part, part, "18,3,6=plane").conversion.file, plain));
}

TEST(a_hint_that_no_such_face_fits_is_unmet_and_changes_nothing) {
    const Solid *part = plate_with(solid_cylinder(4, 6), polygonal_bar(3, 6, 6));
    const Recovery plate = hinted(part, part, "18,3,6=torus");
    assert_int_equal(plate.conversion.status, M2B_UNMET);
    assert_contains(plate.conversion.error, "18,3,6=torus");
    assert_true(same_bytes(plate.conversion.file, recover(part).conversion.file));
}
