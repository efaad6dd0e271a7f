#include "support/command.h"
#include "support/pipes.h"

static const Request OPEN = {.flags = M2B_ALLOW_OPEN};

static Frame far_and_slanted(void) { return frame_about(vec3(21000, -13000, 30000), unit(vec3(1, 2, -2))); }

// Six straights, and one of each fitting.
static Triangles whole_run(Frame frame, int sides, double factor) {
    Triangles mesh = {0};
    Pipe pipe = pipe_start(test_arena(), &mesh, frame, 30 * factor, sides);
    pipe_straight(&pipe, 800 * factor);
    pipe_elbow(&pipe, 90 * factor, 90, 4);
    pipe_roll(&pipe, 2);
    pipe_mitre(&pipe, 500 * factor, 45);
    pipe_straight(&pipe, 400 * factor);
    pipe_reducer(&pipe, 60 * factor, 45 * factor, 0);
    pipe_straight(&pipe, 300 * factor);
    pipe_elbow(&pipe, 45 * factor, 45, 5);
    pipe_straight(&pipe, 700 * factor);
    pipe_reducer(&pipe, 90 * factor, 20 * factor, 25 * factor);
    pipe_straight(&pipe, 200 * factor);
    pipe_dome(&pipe, 4);
    return mesh;
}

static void assert_valid_shell(const Conversion *conversion, int faces) {
    if (conversion->status != M2B_OK) fail_msg("%s", conversion->error);
    assert_true(conversion->found.valid);
    assert_int_equal(conversion->found.solids, 0);
    assert_int_equal(conversion->found.faces.count, faces);
}

static double area_of(const ReadBack *found, SurfaceKind kind) {
    double area = 0;
    EACH (face, found->faces) area += face->analytic && face->surface.kind == kind ? face->area : 0;
    return area;
}

static void assert_whole_run(const Conversion *run, double factor) {
    const double slack = 0.02 * factor, square = factor * factor;
    assert_valid_shell(run, 11);
    assert_int_equal(faces_with_radius(&run->found, SURFACE_CYLINDER, 30 * factor, slack), 3);
    assert_int_equal(faces_with_radius(&run->found, SURFACE_CYLINDER, 45 * factor, slack), 2);
    assert_int_equal(faces_with_radius(&run->found, SURFACE_TORUS, 90 * factor, slack), 1);
    assert_int_equal(faces_with_radius(&run->found, SURFACE_TORUS, 45 * factor, slack), 1);
    assert_near(fabs(only_surface(&run->found, SURFACE_CONE).angle), atan(0.25), 1e-4);
    assert_near(area_of(&run->found, SURFACE_SPHERE) / square, TURN * 20 * 20, 1);
    assert_near(area_of(&run->found, SURFACE_TORUS) / square, TURN * (30 * 90 * PI / 2 + 45 * 45 * PI / 4), 10);
    assert_near(area_of(&run->found, SURFACE_CYLINDER) / square, TURN * (30 * 1700 + 45 * 1000 + 20 * 200), 50);
    assert_near(run->found.gap, 0, slack);
}

TEST(each_fitting_is_one_face_down_to_six_sides) {
    const int sides[] = {6, 7, 12, 32};
    for (int i = 0; i < COUNT(sides); i++) {
        const Conversion run = convert_triangles(whole_run(far_and_slanted(), sides[i], 1), OPEN);
        assert_whole_run(&run, 1);
    }
}

TEST(size_side_and_the_order_of_the_triangles_do_not_matter) {
    const Triangles mesh = whole_run(frame_about(vec3(0, 0, 0), vec3(0, 1, 0)), 8, 0.01);
    Triangles shuffled = {0};
    const int count = mesh.count / 3, prime = 7919;
    for (int i = 0; i < mesh.count; i++)
        PUSH(test_arena(), shuffled, mesh.at[i / 3 * prime % count * 3 + (5 - i % 3) % 3]);
    const Conversion run = convert_triangles(shuffled, OPEN);
    assert_whole_run(&run, 0.01);
}

TEST(an_elbow_without_an_inner_radius_may_stand_alone_or_meet_another) {
    for (int elbows = 1; elbows <= 2; elbows++) {
        Triangles mesh = {0};
        Pipe pipe = pipe_start(test_arena(), &mesh, far_and_slanted(), 50, 8);
        for (int i = 0; i < elbows; i++) {
            pipe_elbow(&pipe, 50, 90, 4);
            pipe_roll(&pipe, 4);
        }
        const Conversion bend = convert_triangles(mesh, OPEN);
        assert_valid_shell(&bend, elbows);
        assert_near(area_of(&bend.found, SURFACE_TORUS), elbows * TURN * 50 * 50 * PI / 2, 10);
    }
}

TEST(flanges_are_planes_and_a_straight_of_many_bands_is_one_cylinder) {
    Triangles mesh = {0};
    Pipe pipe = pipe_start(test_arena(), &mesh, far_and_slanted(), 40, 6);
    for (int i = 0; i < 5; i++) pipe_straight(&pipe, 100);
    pipe_reducer(&pipe, 0, 70, 0);
    pipe_straight(&pipe, 15);
    pipe_reducer(&pipe, 0, 0, 0);
    const Conversion blind = convert_triangles(mesh, OPEN);
    assert_valid_shell(&blind, 4);
    assert_near(area_of(&blind.found, SURFACE_PLANE), PI * (2 * 70 * 70 - 40 * 40), 2);
    assert_near(area_of(&blind.found, SURFACE_CYLINDER), TURN * (40 * 500 + 70 * 15), 10);
}

TEST(a_closed_hexagonal_bar_and_a_square_duct_stay_planes) {
    Triangles bar = {0}, duct = {0};
    Pipe pipe = pipe_start(test_arena(), &bar, far_and_slanted(), 0, 6);
    pipe_reducer(&pipe, 0, 40, 0);
    pipe_straight(&pipe, 300);
    pipe_reducer(&pipe, 0, 0, 0);
    const Conversion closed = convert_triangles(bar, OPEN);
    assert_sound(&closed, 1);
    assert_int_equal(faces_of(&closed.found, SURFACE_PLANE), 8);
    pipe = pipe_start(test_arena(), &duct, far_and_slanted(), 40, 4);
    pipe_straight(&pipe, 300);
    const Conversion square = convert_triangles(duct, OPEN);
    assert_valid_shell(&square, 4);
}

TEST(a_dent_is_not_smoothed_over) {
    Triangles mesh = {0};
    Pipe pipe = pipe_start(test_arena(), &mesh, frame_about(vec3(0, 0, 0), vec3(0, 0, 1)), 40, 8);
    pipe_straight(&pipe, 300);
    pipe_straight(&pipe, 300);
    EACH (corner, mesh)
        if (distance(*corner, vec3(40, 0, 300)) < 1) corner->x = 39;
    const Conversion dented =
        convert_triangles(mesh, (Request){.flags = M2B_ALLOW_OPEN, .key = "freeform.enabled", .value = "false"});
    assert_int_equal(faces_of(&dented.found, SURFACE_CYLINDER), 0);
    assert_near(json_number(dented.report, "max_deviation"), 0, 1e-3);
}

TEST(the_other_formats_hold_a_run_too) {
    const M2bFormat formats[] = {M2B_IGES, M2B_BREP};
    for (int i = 0; i < COUNT(formats); i++) {
        const Request request = {.format = formats[i], .flags = M2B_ALLOW_OPEN};
        const Conversion run = convert_triangles(whole_run(far_and_slanted(), 8, 1), request);
        assert_valid_shell(&run, 11);
    }
}

TEST(a_run_may_be_less_exact_than_its_file_shows) {
    const Frame far = far_and_slanted();
    const Triangles mesh = whole_run(far, 6, 1);
    EACH (corner, mesh) *corner = frame_local(&far, vec3((float)corner->x, (float)corner->y, (float)corner->z));
    const Conversion run = convert_triangles(mesh, OPEN);
    assert_whole_run(&run, 1);
}

TEST(fittings_that_were_meshed_one_by_one_keep_their_shape) {
    Triangles mesh = {0};
    Pipe pipe = pipe_start(test_arena(), &mesh, far_and_slanted(), 30, 12);
    pipe_straight(&pipe, 30000);
    pipe = pipe_start(test_arena(), &mesh, pipe.frame, 30, 8);
    pipe_elbow(&pipe, 90, 90, 4);
    const Frame end = pipe.frame;
    pipe = pipe_start(test_arena(), &mesh, frame_with(end.origin, end.z, frame_direction(&end, vec3(5, 2, 0))), 30, 8);
    pipe_straight(&pipe, 500);
    const Conversion run = convert_triangles(mesh, OPEN);
    assert_valid_shell(&run, 3);
    assert_int_equal(faces_with_radius(&run.found, SURFACE_CYLINDER, 30, 0.01), 2);
    assert_int_equal(faces_with_radius(&run.found, SURFACE_TORUS, 90, 0.01), 1);
}
