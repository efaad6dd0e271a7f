#include "mesh/bodies.h"
#include "mesh/resample.h"
#include "support/conversion.h"
#include "support/parsing.h"

TEST(a_ball_stays_closed_and_round_at_any_spacing) {
    const Soup soup = parsed(binary_stl(test_arena(), solid_tessellate(test_arena(), solid_sphere(10), 0.01, 8)));
    const Config config = config_default();
    Bodies bodies;
    assert_int_equal(build_bodies(test_run(), &soup, &config, &bodies), STATUS_OK);
    const Mesh *ball = &bodies.list.at[0].mesh;
    const double spacings[] = {0.2, 0.5, 1.2};
    for (int i = 0; i < COUNT(spacings); i++) {
        const Resampled made = resample(test_arena(), ball, ball->points.count, spacings[i]);
        const int count = triangle_count(&made.mesh);
        assert_true(mesh_is_closed(&made.mesh));
        assert_int_equal(made.mesh.points.count - count / 2, 2);
        assert_near(sqrt(2 * mesh_area(&made.mesh) / count), spacings[i], spacings[i] / 5);
        EACH (point, made.mesh.points) assert_near(norm(*point), 10, 0.1);
        for (int t = 0; t < triangle_count(ball); t++)
            assert_true(distance(triangle_centre(ball, t), triangle_centre(&made.mesh, made.now[t])) < 5);
    }
}
