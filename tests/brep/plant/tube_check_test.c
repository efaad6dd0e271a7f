#include "brep/plant/tube_check.h"

#include "brep/plant/tube_shell.h"
#include "mesh/bodies.h"
#include "support/parsing.h"
#include "support/pipes.h"

// A straight pipe with one ring so much too wide. It keeps its vertex, and its tolerance does not own up to the gap.
static bool passes(double misfit, bool every_face) {
    Triangles triangles = {0};
    Pipe pipe = pipe_start(test_arena(), &triangles, WORLD, 30, 8);
    pipe_straight(&pipe, 800);
    const Soup soup = parsed(binary_stl(test_arena(), triangles));
    Config config = config_default();
    config.check.every_face = every_face;
    Bodies bodies;
    assert_int_equal(build_bodies(test_run(), &soup, &config, &bodies), STATUS_OK);
    const Body *body = bodies.list.at;
    Tube tube;
    assert_true(recognise_tube(test_arena(), &body->mesh, body->tolerance, config.fit.max_facet_angle * DEGREE, &tube));
    Shell shell;
    build_tube_shell(test_arena(), &tube, &shell);
    Curve *ring = &shell.edges.at[0].curve;
    ring->frame.origin = add_scaled(ring->frame.origin, ring->frame.x, -misfit);
    ring->major = ring->minor = ring->major + misfit;
    return tube_shell_passes(test_run(), &body->mesh, &tube, &shell, &config.check);
}

TEST(with_every_face_opencascade_sees_the_plain_faces_of_a_pipe_too) {
    assert_true(passes(0, true));
    assert_true(passes(0.01, false)); // so our own check misses it
    assert_false(passes(0.01, true));
}
