// Polygons that were meant, and circles that came out as polygons.
#include "support/recovery.h"

static const double MM = 1e-4;

static const Solid *plate_without(const Solid *cutter) {
    return solid_cut(solid_box(40, 20, 6), solid_moved(cutter, vec3(10, 10, 0)));
}

static void assert_becomes(const Solid *meshed, const Solid *expected, Request request) {
    assert_same_faces(recover_mesh(expected, usual_mesh(meshed), request), MM);
}

TEST(a_hexagonal_nut_trap_stays_planar_round_its_bore) {
    const Solid *trap = solid_moved(polygonal_bar(4.1, 6, 3), vec3(0, 0, 3));
    const Recovery plate = assert_same_edges(recover(plate_without(solid_fuse(trap, solid_cylinder(2.1, 6)))), MM);
    assert_int_equal(faces_of(&plate.conversion.found, SURFACE_PLANE), 6 + 7);
}

TEST(by_default_nine_sides_are_a_polygon_and_ten_a_circle) {
    const Solid *nine = plate_without(polygonal_bar(4, 9, 6));
    assert_becomes(nine, nine, (Request){0});
    assert_becomes(plate_without(polygonal_bar(4, 10, 6)), plate_without(solid_cylinder(4, 6)), (Request){0});
}

TEST(a_hole_with_openscads_default_sides_is_round) {
    const double radii[] = {1.5, 1.7, 2, 2.5, 2.75};
    for (int i = 0; i < COUNT(radii); i++)
        assert_becomes(plate_without(polygonal_bar(radii[i], 5 + i, 6)), plate_without(solid_cylinder(radii[i], 6)),
                       (Request){0});
}

TEST(a_socket_of_three_millimetres_across_its_flats_is_not) {
    const Solid *socket = plate_without(polygonal_bar(sqrt(3), 6, 6));
    assert_becomes(socket, socket, (Request){0});
}

TEST(nor_is_a_hexagon_beside_finer_circles) {
    const Solid *part = solid_cut(plate_without(polygonal_bar(1.7, 6, 6)), rod(2, 6, vec3(30, 10, 0), vec3(0, 0, 1)));
    assert_becomes(part, part, (Request){0});
}

TEST(a_smaller_facet_angle_keeps_default_holes_planar) {
    const Solid *seven = plate_without(polygonal_bar(2, 7, 6));
    assert_becomes(seven, seven, (Request){.key = "fit.max_facet_angle", .value = "30"});
}

TEST(a_larger_facet_angle_makes_a_pentagon_a_cylinder) {
    const Solid *five = plate_without(polygonal_bar(2, 5, 6));
    assert_becomes(five, five, (Request){.key = "fit.max_facet_angle", .value = "71"});
    assert_becomes(five, plate_without(solid_cylinder(2, 6)), (Request){.key = "fit.max_facet_angle", .value = "73"});
}

TEST(a_larger_facet_angle_makes_an_octagon_a_cylinder_and_spares_a_hexagon) {
    const Solid *hexagon = solid_moved(polygonal_bar(3, 6, 6), vec3(30, 10, 0));
    assert_becomes(solid_cut(plate_without(polygonal_bar(2.5, 8, 6)), hexagon),
                   solid_cut(plate_without(solid_cylinder(2.5, 6)), hexagon),
                   (Request){.key = "fit.max_facet_angle", .value = "50"});
}

TEST(a_smaller_facet_angle_keeps_twelve_sides_planar) {
    const Solid *socket = plate_without(polygonal_bar(5, 12, 6));
    assert_becomes(socket, socket, (Request){.key = "fit.max_facet_angle", .value = "25"});
}

TEST(an_octagon_with_chamfered_corners_stays_planar) {
    const Solid *bar = polygonal_bar(10, 8, 12);
    for (int i = 0; i < 8; i++) bar = solid_chamfer_near(bar, vec3(10 * cos(i * PI / 4), 10 * sin(i * PI / 4), 6), 1);
    assert_int_equal(solid_face_count(bar), 18);
    assert_becomes(bar, bar, (Request){0});
}
