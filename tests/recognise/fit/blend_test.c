// Fillets, and the other small faces with which a designer finishes a part.
#include "support/recovery.h"

static const double MM = 1e-4;
static const Vec3 UP = {0, 0, 1};

static const Solid *plate(void) { return solid_moved(solid_box(40, 30, 6), vec3(-20, -15, -6)); }

static Surface only(const Recovery *recovery, SurfaceKind kind) {
    return only_surface(&recovery->conversion.found, kind);
}

// OpenCASCADE models some tori as splines. There the kinds of the faces cannot be compared.
static Recovery recovered_but_for_kinds(const Solid *part) {
    const Recovery recovery = assert_same_volume(recover(part), 1e-6);
    assert_int_equal(solid_face_count(recovery.result), solid_face_count(part));
    return recovery;
}

TEST(a_fillet_between_planes_is_a_cylinder_at_any_angle) {
    const Vec2 outline[] = {{0, 0}, {40, 0}, {22, 12}, {20, 24}, {0, 24}};
    const Solid *part = solid_prism(outline, COUNT(outline), 8);
    part = solid_fillet_near(solid_fillet_near(part, vec3(40, 0, 4), 1.5), vec3(22, 12, 4), 6);
    const Recovery wedge = assert_same_edges(recover(part), MM);
    assert_int_equal(faces_with_radius(&wedge.conversion.found, SURFACE_CYLINDER, 1.5, MM), 1);
    assert_int_equal(faces_with_radius(&wedge.conversion.found, SURFACE_CYLINDER, 6, MM), 1);
}

TEST(a_fillet_at_the_foot_of_a_boss_is_a_hollow_torus) {
    const Recovery boss =
        assert_same_edges(recover(solid_fillet_near(solid_fuse(plate(), solid_cylinder(6, 9)), vec3(6, 0, 0), 2)), MM);
    assert_near(only(&boss, SURFACE_TORUS).radius, 8, MM);
    assert_near(only(&boss, SURFACE_TORUS).tube, 2, MM);
}

TEST(a_fillet_along_a_flat_on_a_shaft_is_a_cylinder) {
    const Solid *shaft = solid_cut(solid_cylinder(10, 15), solid_moved(solid_box(10, 30, 15), vec3(6, -15, 0)));
    const Recovery flat = assert_same_faces(recover(solid_fillet_near(shaft, vec3(6, 8, 7), 2.5)), MM);
    assert_int_equal(faces_with_radius(&flat.conversion.found, SURFACE_CYLINDER, 2.5, MM), 1);
}

TEST(a_fillet_between_a_cone_and_a_cylinder_is_a_torus) {
    const Vec2 outline[] = {{0, 0}, {12, 0}, {5, 7}, {5, 20}, {0, 20}};
    const Solid *part = solid_fillet_near(solid_revolve(outline, COUNT(outline), 360), vec3(5, 0, 7), 3);
    const Recovery neck = recovered_but_for_kinds(part);
    assert_near(only(&neck, SURFACE_TORUS).radius, 8, MM);
}

TEST(a_fillet_between_a_ball_and_its_stem_is_a_torus) {
    const Solid *part = solid_fillet_near(solid_fuse(solid_sphere(8), solid_cylinder(3, 20)), vec3(3, 0, 7.4), 2);
    const Recovery knob = recovered_but_for_kinds(part);
    assert_near(only(&knob, SURFACE_TORUS).radius, 5, MM);
    assert_near(only(&knob, SURFACE_TORUS).frame.origin.z, sqrt(10 * 10 - 5 * 5), MM);
}

TEST(a_ball_corner_joins_three_fillets_that_are_not_square) {
    const Vec2 outline[] = {{0, 0}, {30, 0}, {11, 21}};
    const Recovery wedge = assert_same_edges(recover(solid_fillet_all(solid_prism(outline, 3, 12), 1.7)), MM);
    assert_int_equal(faces_with_radius(&wedge.conversion.found, SURFACE_SPHERE, 1.7, MM), 6);
}

static const Solid *rounded_block(double corner_radius) {
    const Solid *block = solid_box(30, 20, 10);
    for (int i = 0; i < 4; i++)
        block = solid_fillet_near(block, vec3(i & 1 ? 30 : 0, i & 2 ? 20 : 0, 5), corner_radius);
    return block;
}

TEST(a_chain_of_tangent_fillets_keeps_each_link) {
    const Recovery lid = assert_same_edges(recover(solid_fillet_near(rounded_block(5), vec3(15, 0, 10), 1.5)), MM);
    assert_int_equal(faces_with_radius(&lid.conversion.found, SURFACE_TORUS, 3.5, MM), 4);
    assert_int_equal(faces_with_radius(&lid.conversion.found, SURFACE_CYLINDER, 1.5, MM), 4);
}

TEST(the_floor_of_a_pocket_keeps_its_chain_of_fillets) {
    const Solid *cutter = solid_fillet_near(rounded_block(4), vec3(15, 0, 0), 1);
    const Recovery pocket = assert_same_edges(recover(solid_cut(plate(), solid_moved(cutter, vec3(-15, -10, -4)))), MM);
    assert_int_equal(faces_with_radius(&pocket.conversion.found, SURFACE_TORUS, 3, MM), 4);
}

TEST(a_chamfer_round_a_rounded_block_is_planes_and_cones) {
    const Recovery lid = assert_same_edges(recover(solid_chamfer_near(rounded_block(5), vec3(15, 0, 10), 1)), MM);
    assert_int_equal(faces_of(&lid.conversion.found, SURFACE_CONE), 4);
}

// The faces beside the fillet turn by `turn` degrees.
static void assert_narrow_fillet(double turn, int facets) {
    const Vec2 outline[] = {{0, 0}, {30, 0}, {30, 20 - 10 * tan(turn * DEGREE)}, {20, 20}, {0, 20}};
    const double radius = 2.3;
    const Solid *part = solid_fillet_near(solid_prism(outline, COUNT(outline), 8), vec3(20, 20, 4), radius);
    const Vec2 centre = {20 - radius * tan(turn * DEGREE / 2), 20 - radius};
    LIST(Vec2) coarse = {0};
    for (int i = 0; i < 3; i++) PUSH(test_arena(), coarse, outline[i]);
    for (int i = facets; i >= 0; i--) {
        const double angle = turn * DEGREE * i / facets;
        PUSH(test_arena(), coarse, (Vec2){centre.u + radius * sin(angle), centre.v + radius * cos(angle)});
    }
    PUSH(test_arena(), coarse, outline[4]);
    assert_same_edges(recover_mesh(part, usual_mesh(solid_prism(coarse.at, coarse.count, 8)), (Request){0}), MM);
}

TEST(a_fillet_of_three_facets_is_a_cylinder) { assert_narrow_fillet(60, 3); }

TEST(a_fillet_of_two_facets_is_a_cylinder) { assert_narrow_fillet(40, 2); }

TEST(a_coarse_rounded_box_keeps_its_fillets_and_corners) {
    const Solid *part = solid_fillet_all(solid_box(30, 20, 10), 1.2);
    assert_same_edges(recover_mesh(part, solid_tessellate(test_arena(), part, 1, 62), (Request){0}), MM);
}

TEST(a_fillet_runs_out_to_a_point_under_a_slanted_face) {
    const Solid *block = solid_fillet_near(solid_box(30, 20, 10), vec3(15, 0, 10), 3);
    const Solid *above = solid_moved(solid_turned(solid_box(40, 20, 10), vec3(0, 1, 0), 15), vec3(12, 0, 10));
    const Recovery ramp = assert_same_edges(recover(solid_cut(block, above)), MM);
    assert_int_equal(ramp.conversion.found.curves[CURVE_ELLIPSE], 1);
}

TEST(two_fillets_meet_in_a_mitre_beside_a_sharp_edge) {
    const Solid *along_x = solid_fillet_near(solid_box(30, 20, 10), vec3(15, 0, 10), 3);
    const Solid *along_y = solid_fillet_near(solid_box(30, 20, 10), vec3(0, 10, 10), 3);
    const Recovery mitre = assert_same_edges(recover(solid_common(along_x, along_y)), MM);
    assert_int_equal(mitre.conversion.found.curves[CURVE_ELLIPSE], 1);
}

TEST(a_tube_may_be_wider_than_its_ring) {
    const Recovery pin = assert_same_edges(recover(solid_fillet_near(solid_cylinder(5, 12), vec3(5, 0, 12), 3.5)), MM);
    assert_int_equal(reported_faces(&pin, "radius", 1.5, MM), 1);
    assert_int_equal(reported_faces(&pin, "minor_radius", 3.5, MM), 1);
}

TEST(the_small_floor_of_a_filleted_hole_stays_a_plane) {
    const Solid *cutter = solid_fillet_near(solid_cylinder(4, 8), vec3(4, 0, 0), 3.6);
    const Recovery cup = assert_same_faces(recover(solid_cut(plate(), solid_moved(cutter, vec3(0, 0, -5)))), MM);
    assert_int_equal(faces_of(&cup.conversion.found, SURFACE_PLANE), 7);
}

TEST(two_chamfers_in_a_row_are_two_cones_and_no_torus) {
    const Vec2 outline[] = {{0, 0}, {10, 0}, {10, 8}, {9.5, 9.2}, {8.3, 10}, {0, 10}};
    const Recovery pin = assert_same_edges(recover(solid_revolve(outline, COUNT(outline), 360)), MM);
    assert_int_equal(faces_of(&pin.conversion.found, SURFACE_CONE), 2);
}

TEST(a_corner_may_be_tighter_than_twice_the_fillet_round_it) {
    const Recovery lid = assert_same_edges(recover(solid_fillet_near(rounded_block(4), vec3(15, 0, 10), 3)), MM);
    assert_int_equal(reported_faces(&lid, "minor_radius", 3, MM), 4);
}

TEST(a_countersunk_hole_keeps_its_cone_and_its_drill_point) {
    const double point = 1.7 / tan(59 * DEGREE), sink = 1.5 / tan(41 * DEGREE);
    const Vec2 drill[] = {{0, -4 - point}, {1.7, -4}, {1.7, -sink}, {3.2, 0}, {0, 0}};
    const Recovery hole = assert_same_edges(recover(solid_cut(plate(), solid_revolve(drill, COUNT(drill), 360))), MM);
    assert_int_equal(reported_faces(&hole, "half_angle", 41, 1e-3), 1);
    assert_int_equal(reported_faces(&hole, "half_angle", 59, 1e-3), 1);
}

TEST(half_a_degree_of_draft_makes_a_cone_and_no_cylinder) {
    const Solid *boss = placed(solid_cone(6, 6 - 10 * tan(0.5 * DEGREE), 10), vec3(3, 2, 0), UP);
    const Recovery cast =
        assert_same_edges(recover(solid_fillet_near(solid_fuse(plate(), boss), vec3(9, 2, 0), 1)), MM);
    assert_near(fabs(only(&cast, SURFACE_CONE).angle), 0.5 * DEGREE, 1e-3 * DEGREE);
}

TEST(drafted_walls_keep_their_leaning_fillets) {
    const double lean = 10 * tan(2 * DEGREE);
    const Vec2 outline[] = {{-10, 0}, {10, 0}, {10 - lean, 10}, {lean - 10, 10}};
    const Solid *bar = solid_turned(solid_moved(solid_prism(outline, 4, 40), vec3(0, 0, -20)), vec3(1, 0, 0), 90);
    const Solid *part = solid_common(bar, solid_turned(bar, UP, 90));
    for (int i = 0; i < 4; i++) part = solid_fillet_near(part, vec3(i & 1 ? 10 : -10, i & 2 ? 10 : -10, 5), 3);
    const Recovery cast = assert_same_edges(recover(part), MM);
    assert_int_equal(cast.conversion.found.curves[CURVE_ELLIPSE], 8);
}
