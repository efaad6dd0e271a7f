#include "products/drawing/contour.h"
#include "support/test.h"

// Only its points near the rod are moved onto it, and an arc across such a jump can be nearly a whole circle.
TEST(a_side_stays_straight_where_its_guide_jumps) {
    const Vec3 corners[] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}};
    Face faces[COUNT(corners)];
    Guide guides[COUNT(corners)];
    Sides square = {0};
    for (int i = 0; i < COUNT(corners); i++) {
        const Vec3 from = corners[i], to = corners[(i + 1) % COUNT(corners)];
        PUSH(test_arena(), square, (Side){from, to, i});
        faces[i] = (Face){.surface = {SURFACE_PLANE, frame_about(from, cross(sub(to, from), WORLD.z))}};
        guides[i] = (Guide){GUIDE_SECTION, &faces[i], NULL};
    }
    faces[0].surface = (Surface){SURFACE_CYLINDER, frame_about(vec3(0.5, 0.1, 0), WORLD.z), .radius = 0.05};
    const Contour contour = true_contour(test_arena(), square, guides, 0.01);
    assert_int_equal(contour.bends.count, 4);
    EACH (bend, contour.bends) {
        assert_true(bend->bulge == 0);
        assert_near(distance(bend->point, vec3(0.5, 0.5, 0)), sqrt(0.5), 1e-12);
    }
}
