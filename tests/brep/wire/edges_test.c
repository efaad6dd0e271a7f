// One design edge is one edge, of the simplest kind that is exact.
#include "support/recovery.h"

static const double MM = 1e-4, TANGENT_DEGREES = 1e-3;
static const Vec3 UP = {0, 0, 1};

static void assert_curves(const Recovery *recovery, int lines, int circles, CurveKind other, int others) {
    const int *curves = recovery->conversion.found.curves;
    assert_int_equal(curves[CURVE_LINE], lines);
    assert_int_equal(curves[CURVE_CIRCLE], circles);
    assert_int_equal(curves[other], others);
    assert_int_equal(solid_edges(test_arena(), recovery->result).count, lines + circles + others);
}

static const Solid *askew(const Solid *part) { return placed(part, vec3(PI, -7, 2), vec3(1, 2, 3)); }

TEST(the_ends_of_a_slot_join_its_sides_in_lines) {
    const Solid *ends = solid_fuse(solid_cylinder(4, 5), rod(4, 5, vec3(17, 0, 0), UP));
    const Solid *slot = solid_fuse(ends, solid_moved(solid_box(17, 8, 5), vec3(0, -4, 0)));
    const Recovery link = assert_same_faces(recover(askew(slot)), MM);
    assert_curves(&link, 8, 4, CURVE_SPLINE, 0);
    assert_int_equal(smooth_edges(link.result, CURVE_LINE, TANGENT_DEGREES), 4);
}

TEST(two_cylinders_join_in_a_line_where_they_touch) {
    const Vec2 outline[] = {{0, 0}, {30, 0}, {30, 10}, {15, 10}, {15, 20}, {0, 20}};
    const Solid *step = solid_fillet_near(solid_prism(outline, COUNT(outline), 6), vec3(15, 10, 3), 4);
    const Solid *corner = solid_cut(solid_moved(solid_box(6, 6, 6), vec3(9, 14, 0)), rod(6, 6, vec3(9, 14, 0), UP));
    const Recovery ogee = assert_same_edges(recover(askew(solid_cut(step, corner))), MM);
    assert_int_equal(smooth_edges(ogee.result, CURVE_LINE, TANGENT_DEGREES), 3);
}

TEST(a_ball_end_joins_its_shank_in_one_circle) {
    const Recovery pin = assert_same_edges(recover(askew(solid_fuse(solid_cylinder(4, 15), solid_sphere(4)))), MM);
    assert_curves(&pin, 0, 2, CURVE_SPLINE, 0);
    assert_int_equal(smooth_edges(pin.result, CURVE_CIRCLE, TANGENT_DEGREES), 1);
}

TEST(a_bend_joins_its_pipes_in_circles) {
    const Solid *bend = solid_common(solid_torus(12, 3), solid_moved(solid_box(20, 20, 20), vec3(0, 0, -10)));
    const Solid *pipes =
        solid_fuse(rod(3, 10, vec3(12, 0, 0), vec3(0, -1, 0)), rod(3, 14, vec3(0, 12, 0), vec3(-1, 0, 0)));
    const Recovery elbow = assert_same_faces(recover(askew(solid_fuse(bend, pipes))), MM);
    assert_curves(&elbow, 0, 4, CURVE_SPLINE, 0);
    assert_int_equal(smooth_edges(elbow.result, CURVE_CIRCLE, TANGENT_DEGREES), 2);
}

TEST(every_edge_of_a_rounded_box_is_a_tangent_line_or_circle) {
    const Recovery box = assert_same_edges(recover(askew(solid_fillet_all(solid_box(30, 20, 10), PI))), MM);
    assert_int_equal(smooth_edges(box.result, CURVE_LINE, TANGENT_DEGREES), 24);
    assert_int_equal(smooth_edges(box.result, CURVE_CIRCLE, TANGENT_DEGREES), 24);
}

TEST(a_slanted_hole_is_one_face_between_two_whole_ellipses) {
    const Recovery plate =
        assert_same_faces(recover(solid_cut(solid_box(30, 20, 6), rod(3, 30, vec3(9, 8, -6), vec3(3, 1, 6)))), MM);
    assert_curves(&plate, 12, 0, CURVE_ELLIPSE, 2);
}

TEST(the_flats_of_a_nut_cut_its_chamfer_in_hyperbolas) {
    const Solid *nut = solid_common(polygonal_bar(10, 6, 8), solid_cone(16, 8, 8));
    const Recovery found = assert_same_faces(recover(askew(nut)), MM);
    assert_curves(&found, 12, 1, CURVE_HYPERBOLA, 6);
}

TEST(a_plane_along_the_side_of_a_cone_cuts_a_parabola) {
    const Solid *beyond = placed(solid_cylinder(50, 20), vec3(4, 0, 0), vec3(2, 0, 1));
    const Recovery cone = assert_same_faces(recover(solid_cut(solid_cone(10, 0, 20), beyond)), MM);
    assert_curves(&cone, 1, 1, CURVE_PARABOLA, 1);
}

TEST(equal_pipes_meet_in_an_ellipse) {
    const Solid *half =
        solid_cut(rod(4, 30, vec3(0, 0, -20), UP), placed(solid_cylinder(30, 30), vec3(0, 0, 0), vec3(1, 0, 1)));
    const Recovery mitre = assert_same_faces(recover(solid_fuse(half, solid_turned(half, vec3(-1, 0, 1), 180))), MM);
    assert_curves(&mitre, 0, 2, CURVE_ELLIPSE, 1);
}

TEST(a_ball_meets_a_ball_in_a_circle) {
    const Solid *part = solid_fuse(solid_sphere(8), solid_moved(solid_sphere(5), vec3(-6, 5, 4)));
    const Recovery balls = assert_same_faces(recover(part), MM);
    assert_curves(&balls, 0, 1, CURVE_SPLINE, 0);
}

TEST(each_step_of_a_counterbore_lies_between_two_whole_circles) {
    const Vec2 bore[] = {{0, 0}, {2, 0}, {2, 5}, {4, 5}, {4, 9}, {5, 10}, {0, 10}};
    const Solid *part = solid_cut(solid_box(30, 20, 10), solid_moved(solid_revolve(bore, 7, 360), vec3(12, 9, 0)));
    const Recovery plate = assert_same_edges(recover(askew(part)), MM);
    assert_curves(&plate, 12, 5, CURVE_SPLINE, 0);
    EACH (face, plate.conversion.found.faces)
        if (face->surface.kind != SURFACE_PLANE) assert_int_equal(face->edges, 2);
}

TEST(a_fine_mesh_gives_no_more_edges_than_a_coarse_one) {
    const Solid *part = solid_cut(solid_cylinder(10, 8), solid_moved(solid_box(6, 20, 5), vec3(-3, 2, 3)));
    const Recovery coarse = recover_mesh(part, solid_tessellate(test_arena(), part, 0.5, 60), (Request){0});
    const Recovery fine = recover_mesh(part, solid_tessellate(test_arena(), part, 5e-4, 2), (Request){0});
    assert_same_faces(coarse, MM);
    assert_same_faces(fine, MM);
    assert_curves(&fine, 10, coarse.conversion.found.curves[CURVE_CIRCLE], CURVE_SPLINE, 0);
    assert_in_range(fine.conversion.found.curves[CURVE_CIRCLE], 3, 4); // the seam may end in the middle of an arc
}

static void assert_splines_on_both_faces(const Solid *part, int circles, int splines) {
    const Recovery found = assert_same_faces(recover(part), 10 * MM);
    assert_curves(&found, 0, circles, CURVE_SPLINE, splines);
    const SolidEdges edges = solid_edges(test_arena(), found.result);
    EACH (edge, edges) assert_near(greater(edge->gap[0], edge->gap[1]), 0, MM);
}

TEST(a_cross_bore_ends_in_two_splines_that_lie_on_both_faces) {
    assert_splines_on_both_faces(solid_cut(solid_cylinder(8, 24), rod(3, 30, vec3(2, -15, 12), vec3(0, 1, 0))), 2, 2);
}

TEST(so_does_a_bore_through_a_torus) {
    assert_splines_on_both_faces(solid_cut(solid_torus(12, 4), rod(1.5, 20, vec3(-12.5, 0, -10), UP)), 0, 2);
}
