// A fillet between curved faces is one face with a radius, which a CAD program can take away again.
#include "recognise/freeform/smooth.h"

static const double RADIUS = 2;

static const Solid *tee(void) { return solid_fuse(rod(10, 50, vec3(-25, 0, 0), vec3(1, 0, 0)), solid_cylinder(6, 22)); }

static const Solid *slanted_boss(void) {
    return solid_fuse(solid_moved(solid_box(40, 30, 6), vec3(-20, -15, -6)),
                      rod(5, 20, vec3(-1.5, 0, -3), unit(vec3(1, 0, 2))));
}

static const Solid *cam(void) {
    const Vec2 outline[] = {{20, 0}, {12, 14}, {-6, 15}, {-14, 2}, {-8, -12}, {9, -11}};
    return solid_spline_prism(outline, COUNT(outline), COUNT(outline), 9);
}

static Recovery assert_one_blend(const Solid *part, int free_form_faces) {
    const Recovery found = recovered(part, free_form_faces);
    assert_int_equal(reported_surfaces(&found, "blend"), 1);
    assert_int_equal(reported_faces(&found, "radius", RADIUS, 0.005), 1);
    assert_false(solid_crosses_itself(found.result));
    return found;
}

static void assert_removable(const Solid *sharp, Vec3 on_edge) {
    const Recovery found = assert_one_blend(solid_fillet_near(sharp, on_edge, RADIUS), 1);
    assert_contains(found.conversion.report, "\"verdict\":\"recovered\"");
    const Solid *without = solid_without_face_near(found.result, on_edge);
    assert_non_null(without);
    assert_int_equal(solid_face_count(without), solid_face_count(sharp));
    assert_near(solid_volume(without), solid_volume(sharp), 1e-4 * solid_volume(sharp));
}

TEST(the_fillet_of_a_tee_can_be_deleted) { assert_removable(tee(), vec3(6, 0, 10)); }

TEST(so_can_that_of_a_slanted_boss) { assert_removable(slanted_boss(), vec3(0, 5, 0)); }

TEST(the_pose_does_not_matter) {
    assert_one_blend(placed(solid_fillet_near(tee(), vec3(6, 0, 10), RADIUS), vec3(30, -40, 5), vec3(1, 2, 3)), 1);
}

TEST(a_ball_rolls_along_a_spline_wall_too) {
    const Recovery found = assert_one_blend(solid_fillet_near(cam(), vec3(20, 0, 9), RADIUS), 2);
    assert_int_equal(reported_surfaces(&found, "extrusion"), 1);
}
