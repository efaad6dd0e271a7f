// A cylinder's mesh is damaged in one way, and must come out as the closed body that it was.
#include "mesh/bodies.h"
#include "support/conversion.h"
#include "support/parsing.h"
#include "support/pipes.h"

static Triangles whole(void) { return usual_mesh(solid_cylinder(5, 10)); }

static Bodies bodies_of(Triangles triangles) {
    const Soup soup = parsed(binary_stl(test_arena(), triangles));
    const Config config = config_default();
    Bodies bodies;
    assert_int_equal(build_bodies(test_run(), &soup, &config, &bodies), STATUS_OK);
    return bodies;
}

// Gives the number of repairs of that kind.
static int mended(Triangles damaged, RepairKind kind) {
    const Bodies bodies = bodies_of(damaged);
    assert_int_equal(bodies.list.count, 1);
    assert_true(bodies.list.at[0].closed);
    assert_near(mesh_volume(&bodies.list.at[0].mesh), mesh_volume(&bodies_of(whole()).list.at[0].mesh), 0.01);
    return bodies.repairs[kind];
}

static void add_triangle(Triangles *triangles, Vec3 a, Vec3 b, Vec3 c) {
    PUSH(test_arena(), *triangles, a);
    PUSH(test_arena(), *triangles, b);
    PUSH(test_arena(), *triangles, c);
}

static void turn_over(Vec3 *corners) {
    const Vec3 first = corners[0];
    corners[0] = corners[1];
    corners[1] = first;
}

TEST(a_sound_mesh_is_welded_and_needs_no_repair) {
    const Bodies bodies = bodies_of(whole());
    const Mesh *mesh = &bodies.list.at[0].mesh;
    assert_int_equal(mesh->points.count, triangle_count(mesh) / 2 + 2); // Euler's formula
    for (RepairKind kind = 0; kind < REPAIR_KINDS; kind++) assert_int_equal(bodies.repairs[kind], 0);
}

TEST(duplicate_and_collapsed_triangles_are_dropped) {
    Triangles mesh = whole();
    add_triangle(&mesh, mesh.at[1], mesh.at[2], mesh.at[0]);
    add_triangle(&mesh, mesh.at[3], mesh.at[3], mesh.at[4]);
    assert_int_equal(mended(mesh, REPAIR_DUPLICATE), 1);
    assert_int_equal(mended(mesh, REPAIR_COLLAPSED), 1);
}

TEST(flipped_triangles_follow_their_neighbours) {
    const Triangles mesh = whole();
    turn_over(&mesh.at[0]);
    turn_over(&mesh.at[30]);
    assert_int_equal(mended(mesh, REPAIR_FLIPPED), 2);
}

TEST(a_body_that_is_inside_out_is_turned) {
    const Triangles mesh = whole();
    for (int i = 0; i < mesh.count; i += 3) turn_over(&mesh.at[i]);
    assert_int_equal(mended(mesh, REPAIR_INSIDE_OUT), 1);
}

TEST(a_crack_is_closed) {
    const Triangles mesh = whole();
    mesh.at[0].z += 1e-4;
    assert_int_equal(mended(mesh, REPAIR_CRACK), 1);
}

TEST(a_t_junction_is_split) {
    Triangles mesh = whole();
    const Vec3 end = mesh.at[1], middle = mix(mesh.at[0], end, 0.5);
    mesh.at[1] = middle;
    add_triangle(&mesh, middle, end, mesh.at[2]);
    assert_int_equal(mended(mesh, REPAIR_T_JUNCTION), 1);
}

// Each side of the crack has a vertex of its own, and a sliver already bridges the start of it.
TEST(a_crack_that_is_partly_stitched_is_closed) {
    const Vec3 a = vec3(0, 0, 0), b = vec3(10, 0, 0), c = vec3(5, 9, 0), d = vec3(5, 3, 9);
    const Vec3 upper = vec3(6, 0, 1.5e-3), first = vec3(2, 0, 2e-3), second = vec3(8, 0, 1.25e-3);
    Triangles mesh = {0};
    add_triangle(&mesh, a, c, upper);
    add_triangle(&mesh, upper, c, b);
    add_triangle(&mesh, a, second, d);
    add_triangle(&mesh, second, b, d);
    add_triangle(&mesh, a, first, second);
    add_triangle(&mesh, b, c, d);
    add_triangle(&mesh, c, a, d);
    const Bodies bodies = bodies_of(mesh);
    assert_int_equal(bodies.list.count, 1);
    assert_true(bodies.list.at[0].closed);
    assert_near(mesh_volume(&bodies.list.at[0].mesh), 135, 0.1);
}

TEST(a_lost_triangle_is_filled_in) {
    Triangles mesh = whole();
    mesh.count -= 3;
    assert_int_equal(mended(mesh, REPAIR_HOLE), 1);
}

TEST(a_wide_opening_stays_open) { assert_false(bodies_of(open_mesh()).list.at[0].closed); }

TEST(boxes_that_touch_along_an_edge_are_two_bodies) {
    const Solid *box = solid_box(2, 3, 4);
    const Bodies bodies = bodies_of(usual_mesh(solid_group(box, solid_moved(box, vec3(2, 3, 0)))));
    assert_int_equal(bodies.list.count, 2);
    EACH (body, bodies.list) assert_near(mesh_volume(&body->mesh), 24, 1e-9);
}

TEST(boxes_that_share_a_face_or_overlap_are_two_bodies) {
    const Solid *box = solid_box(2, 3, 4);
    const Vec3 offsets[] = {{2, 0, 0}, {1, 1, 1}, {1, 0, 0}};
    for (int i = 0; i < COUNT(offsets); i++) {
        const Bodies bodies = bodies_of(usual_mesh(solid_group(box, solid_moved(box, offsets[i]))));
        assert_int_equal(bodies.list.count, 2);
        EACH (body, bodies.list) assert_near(mesh_volume(&body->mesh), 24, 1e-9);
    }
}

TEST(a_body_in_a_cavity_is_a_solid_again) {
    const Solid *hollow = solid_cut(solid_box(9, 9, 9), solid_moved(solid_box(5, 5, 5), vec3(2, 2, 2)));
    const Bodies bodies = bodies_of(usual_mesh(solid_group(hollow, solid_moved(solid_box(1, 1, 1), vec3(4, 4, 4)))));
    const double volumes[] = {729, -125, 1};
    const int around[] = {-1, 0, -1};
    assert_int_equal(bodies.list.count, 3);
    for (int i = 0; i < 3; i++) {
        assert_near(mesh_volume(&bodies.list.at[i].mesh), volumes[i], 1e-9);
        assert_int_equal(bodies.list.at[i].cavity_of, around[i]);
    }
}

// A pipe of 8 sides along z, whose end is far less than a lost patch may be.
static void add_pipe(Triangles *mesh, Vec3 start, double length) {
    Pipe pipe = pipe_start(test_arena(), mesh, frame_about(start, vec3(0, 0, 1)), 5, 8);
    pipe_straight(&pipe, length);
}

TEST(the_ends_of_a_long_pipe_stay_open) {
    Triangles mesh = {0};
    add_pipe(&mesh, vec3(0, 0, 0), 4000);
    const Bodies bodies = bodies_of(mesh);
    assert_int_equal(bodies.repairs[REPAIR_HOLE], 0);
    assert_int_equal(mesh_rims(test_arena(), &bodies.list.at[0].mesh).count, 2);
}

TEST(pipe_ends_are_joined_where_they_run_together_and_not_where_they_pass) {
    const Vec3 starts[] = {{0, 0, 4000.1}, {10.1, 0, 4000}};
    for (int i = 0; i < COUNT(starts); i++) {
        Triangles mesh = {0};
        add_pipe(&mesh, vec3(0, 0, 0), 4000);
        add_pipe(&mesh, starts[i], 100);
        const Bodies bodies = bodies_of(mesh);
        assert_int_equal(bodies.list.count, i + 1);
        assert_int_equal(bodies.repairs[REPAIR_CRACK], i ? 0 : 8);
    }
}

TEST(a_small_body_in_a_large_model_is_measured_by_its_own_size) {
    Triangles mesh = {0};
    add_box(test_arena(), &mesh, frame_about(vec3(0, 0, 0), vec3(0, 0, 1)), vec3(2, 3, 6));
    add_box(test_arena(), &mesh, frame_about(vec3(0, 0, 0), vec3(0, 0, -1)), vec3(2000, 3000, 6000));
    const Bodies bodies = bodies_of(mesh);
    assert_near(body_scale(&bodies.list.at[0], bodies.scale).size, 70, 1e-9);
    assert_near(body_scale(&bodies.list.at[1], bodies.scale).size, bodies.scale.size, 0);
}

TEST(a_body_far_away_lends_its_coarseness_to_no_other) {
    const Solid *plate = solid_cut(solid_box(10, 10, 1), solid_moved(solid_cylinder(2, 1), vec3(5, 5, 0)));
    Triangles both = usual_mesh(plate);
    const Triangles far = usual_mesh(solid_moved(solid_cylinder(4e4, 1e5), vec3(1e8, 0, 0)));
    const int own = both.count / 3;
    EACH (corner, far) PUSH(test_arena(), both, *corner);
    const Bodies bodies = bodies_of(both);
    assert_int_equal(bodies.list.count, 2);
    assert_int_equal(triangle_count(&bodies.list.at[0].mesh), own);
    assert_near(body_scale(&bodies.list.at[0], bodies.scale).tolerance, 0, 1e-5);
    assert_near(body_scale(&bodies.list.at[1], bodies.scale).tolerance, 8, 2);
}
