// Distances are to the faces as their wires trim them.
#include "model/locator.h"
#include "support/recovery.h"

static const Locator *locator_of(const Solid *part) {
    return locator_build(test_arena(), model_of(part).shells.at, 100);
}

static const Solid *bushing(void) {
    const Solid *tube = solid_cut(solid_cylinder(10, 8), solid_cylinder(4, 8));
    return solid_chamfer_near(solid_fillet_near(tube, vec3(10, 0, 8), 2), vec3(4, 0, 8), 1);
}

TEST(a_point_over_a_hole_is_as_far_as_its_rim) {
    const Locator *locator = locator_of(bushing());
    assert_near(locate(locator, vec3(0, 0, -3), 0, 0).distance, 5, 1e-5);
    for (int i = 0; i < 50; i++) { // also between an arc and its chords
        const Vec3 outwards = vec3(cos(i), sin(i), 0);
        assert_near(locate(locator, scale(outwards, 3.999), 0, 0).distance, 0.001, 1e-5);
        assert_near(locate(locator, add(scale(outwards, 9.999), vec3(0, 0, -1e-4)), 0, 0).distance, 1e-4, 1e-5);
    }
}

TEST(a_point_in_the_material_has_a_negative_distance) {
    assert_near(locate(locator_of(bushing()), vec3(7, 0, 1), 0, 0).distance, -1, 1e-5);
}

TEST(distances_agree_with_the_kernel_all_round_a_part) {
    const Solid *part =
        solid_turned(solid_cut(bushing(), rod(2, 30, vec3(0, -15, 3), vec3(0, 1, 0))), vec3(1, 2, 3), 40);
    const Locator *locator = locator_of(part);
    for (int i = 1; i <= 60; i++) {
        const Vec3 point = scale(vec3(sin(1.3 * i), sin(2.9 * i), sin(4.7 * i)), 11);
        const Footing footing = locate(locator, point, i % locator->shell->faces.count, 0);
        assert_near(fabs(footing.distance), solid_distance(part, point), 1e-3);
    }
}
