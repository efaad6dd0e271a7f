#include "support/command.h"
#include "support/recovery.h"

// In a pose that has nothing to do with the part. A wall of 0 is none.
static void assert_measures(const Solid *part, Vec3 overall, double wall) {
    const Solid *askew = solid_moved(solid_turned(part, vec3(3, 1, 2), 50), vec3(7, -20, 11));
    const char *report = convert_solid(askew, (Request){0}).report;
    for (int i = 0; i < 3; i++) assert_near(json_number(report, FORMAT("overall.%d", i)), component(overall, i), 1e-3);
    if (wall > 0)
        assert_near(json_number(report, "wall"), wall, 1e-3);
    else
        assert_contains(report, "\"wall\":null");
}

TEST(a_box_has_walls_and_a_block_has_none) {
    assert_measures(solid_cut(solid_box(40, 60, 20), solid_moved(solid_box(36, 56, 20), vec3(2, 2, 2))),
                    vec3(60, 40, 20), 2);
    assert_measures(solid_box(20, 30, 15), vec3(30, 20, 15), 0);
}

TEST(a_wedge_is_measured_along_its_square_sides) {
    const Vec2 corners[] = {{0, 0}, {40, 0}, {0, 30}};
    assert_measures(solid_prism(corners, COUNT(corners), 100), vec3(100, 40, 30), 0);
}

TEST(curved_faces_count_to_their_farthest_points) {
    assert_measures(solid_cut(solid_cylinder(10, 50), solid_cylinder(8.5, 50)), vec3(50, 20, 20), 1.5);
    assert_measures(solid_fuse(solid_sphere(9), solid_cylinder(3, 30)), vec3(39, 18, 18), 0);
    assert_measures(solid_torus(20, 4), vec3(48, 48, 8), 8);
}

TEST(the_wall_around_a_cavity_ends_at_the_cavity) {
    assert_measures(solid_cut(solid_sphere(20), solid_sphere(17)), vec3(40, 40, 40), 3);
}

TEST(the_summary_says_what_the_part_is) {
    save("p.stl",
         binary_stl(test_arena(), usual_mesh(solid_cut(solid_box(50, 30, 4), rod(3, 4, vec3(9, 9, 0), WORLD.z)))));
    const Ran ran = expect_exit(0, "mesh2brep p.stl -v");
    assert_contains(ran.err, "; 50 x 30 x 4 mm, plate 4 mm, 1 hole; recovered\n");
    assert_contains(ran.err, "  1 x hole 6 through\n");
}
