// A user's edits of the written file, made with OpenCASCADE's defeaturing. An edit that is not valid ends the test.
#include "support/recovery.h"

static const Vec3 UP = {0, 0, 1};

static const Solid *result_of(const Solid *part) { return assert_same_faces(recover(part), 1e-4).result; }

static void assert_solid(const Solid *solid, int faces, double volume) {
    assert_non_null(solid);
    assert_int_equal(solid_face_count(solid), faces);
    assert_near(solid_volume(solid), volume, 1e-6 * volume);
}

TEST(a_hole_and_a_fillet_are_removed_from_a_block) {
    const Solid *block = solid_fillet_near(solid_box(30, 20, 10), vec3(15, 0, 10), 3);
    const Solid *result = result_of(solid_cut(block, rod(4, 10, vec3(12, 11, 0), UP)));
    const Solid *filled = solid_without_face_near(result, vec3(16, 11, 5));
    assert_solid(filled, 7, 6000 - 30 * 3 * 3 * (1 - PI / 4));
    assert_solid(solid_without_face_near(filled, vec3(15, 0, 10)), 6, 6000);
}

TEST(the_fillet_at_the_foot_of_a_boss_is_removed_in_any_pose) {
    const Solid *boss = solid_fuse(solid_moved(solid_box(30, 30, 5), vec3(-15, -15, -5)), solid_cylinder(6, 9));
    const Solid *result = result_of(solid_turned(solid_fillet_near(boss, vec3(6, 0, 0), 2), vec3(1, 0, 0), 33.3));
    assert_solid(solid_without_face_near(result, vec3(6, 0, 0)), 8, 30 * 30 * 5 + PI * 6 * 6 * 9);
}

TEST(a_cross_bore_is_removed_from_a_shaft) {
    const Solid *result = result_of(solid_cut(solid_cylinder(8, 24), rod(3, 30, vec3(0, -15, 12), vec3(0, 1, 0))));
    assert_solid(solid_without_face_near(result, vec3(0, 0, 15)), 3, PI * 8 * 8 * 24);
}

TEST(a_new_hole_is_drilled_through_a_chain_of_fillets) {
    const Solid *part = solid_fillet_all(solid_box(30, 20, 10), 3), *drill = rod(2, 20, vec3(3.5, 2.8, -5), UP);
    const Solid *expected = solid_cut(part, drill);
    assert_solid(solid_cut(result_of(part), drill), solid_face_count(expected), solid_volume(expected));
}
