// Faces that no primitive fits: how few, how near and how smooth they come out, and what they leave to their
// neighbours.
#include "recognise/freeform/smooth.h"

static const Solid *wavy_block(void) {
    const Vec2 outline[] = {{40, 16}, {31, 21}, {20, 17}, {9, 23}, {0, 18}, {0, 0}, {40, 0}};
    return solid_spline_prism(outline, COUNT(outline), 5, 10);
}

static const Solid *vase(double degrees) {
    const Vec2 outline[] = {{8, 0}, {12, 7}, {9, 16}, {5, 23}, {7, 30}, {0, 30}, {0, 0}};
    return solid_spline_revolve(outline, COUNT(outline), 5, degrees);
}

TEST(a_spline_wall_is_one_extrusion_between_straight_edges) {
    const Recovery block = recovered(placed(wavy_block(), vec3(3, 4, 5), vec3(1, 2, 3)), 1);
    assert_int_equal(solid_faces_of(block.result, SURFACE_EXTRUSION), 1);
    assert_int_equal(reported_surfaces(&block, "extrusion"), 1);
    assert_int_equal(block.conversion.found.curves[CURVE_LINE], 10);
    assert_int_equal(block.conversion.found.curves[CURVE_SPLINE], 2);
}

TEST(a_vase_is_one_revolution_between_two_circles) {
    const Recovery found = recovered(placed(vase(360), vec3(3, 4, 5), vec3(1, 2, 3)), 1);
    assert_int_equal(solid_faces_of(found.result, SURFACE_REVOLUTION), 1);
    assert_int_equal(reported_surfaces(&found, "revolution"), 1);
    assert_int_equal(found.conversion.found.curves[CURVE_CIRCLE], 2);
    assert_int_equal(found.conversion.found.curves[CURVE_SPLINE], 0);
}

TEST(a_part_of_a_turn_is_a_revolution_too) {
    const Recovery found = recovered(vase(130), 1);
    assert_int_equal(reported_surfaces(&found, "revolution"), 1);
}

// Three sections that narrow, lean and twist.
static const Solid *loft(const Vec2 *outline, int count, int smooth) {
    const double sizes[] = {1, 0.7, 0.85};
    LIST(Vec3) corners = {0};
    for (int i = 0; i < COUNT(sizes); i++)
        for (const Vec2 *at = outline; at < outline + count; at++) {
            const double c = sizes[i] * cos(10 * DEGREE * i), s = sizes[i] * sin(10 * DEGREE * i);
            PUSH(test_arena(), corners, vec3(c * at->u - s * at->v + i, s * at->u + c * at->v, 12 * i));
        }
    return solid_loft(corners.at, COUNT(sizes), count, smooth);
}

TEST(a_ring_shaped_wall_is_one_face) {
    const Vec2 outline[] = {{12, 0}, {6, 7}, {-5, 8}, {-11, 0}, {-6, -7}, {5, -8}};
    recovered(loft(outline, COUNT(outline), COUNT(outline)), 1);
}

static const Solid *cushion(void) {
    const Solid *ball = solid_stretched(solid_turned(solid_sphere(10), vec3(1, 0, 0), 90), vec3(3, 2, 1));
    return solid_common(ball, solid_moved(solid_box(26, 18, 20), vec3(-13, -9, 2)));
}

TEST(a_face_keeps_its_holes) {
    const Solid *part =
        solid_cut(solid_cut(cushion(), rod(2.5, 20, vec3(-6, 1, 0), UP)), rod(1.5, 20, vec3(5, -2, 0), UP));
    const Recovery found = recovered(part, 1);
    assert_int_equal(faces_with_radius(&found.conversion.found, SURFACE_CYLINDER, 2.5, MM), 1);
    assert_int_equal(faces_with_radius(&found.conversion.found, SURFACE_CYLINDER, 1.5, MM), 1);
}

TEST(edges_lie_on_the_primitive_beside_a_free_form_face) {
    const Solid *part = solid_cut(cushion(), rod(3, 20, vec3(-4, 1, 0), UP));
    const Recovery found = recovered(part, 1);
    const SolidFaces faces = solid_faces(test_arena(), found.result);
    const SolidEdges edges = solid_edges(test_arena(), found.result);
    EACH (edge, edges)
        for (int side = 0; side < 2; side++)
            if (faces.at[edge->faces[side]].kind <= SURFACE_TORUS) assert_near(edge->gap[side], 0, MM);
}

TEST(a_fillet_and_a_plane_beside_a_spline_wall_stay_what_they_are) {
    const Solid *part = solid_fillet_near(wavy_block(), vec3(0, 0, 5), 4);
    const Recovery block = recovered(part, 1);
    assert_near(only_surface(&block.conversion.found, SURFACE_CYLINDER).radius, 4, MM);
}

// OpenCASCADE would model this fillet as a spline. So a spline is drawn that leaves a true one in its direction.
static const Solid *wall_after_fillet(void) {
    LIST(Vec2) outline = {0};
    for (int i = 12; i >= 0; i--)
        PUSH(test_arena(), outline, (Vec2){2.5 * i, 20 - 0.02 * 6.25 * i * i + 0.0004 * 15.625 * i * i * i});
    PUSH(test_arena(), outline, (Vec2){0, 0});
    PUSH(test_arena(), outline, (Vec2){30, 0});
    const Solid *block = solid_fillet_near(solid_moved(solid_box(5.5, 20, 10), vec3(-5.5, 0, 0)), vec3(-5.5, 20, 5), 5);
    return solid_fuse(solid_spline_prism(outline.at, outline.count, 13, 10), block);
}

TEST(a_spline_wall_swallows_no_plane_or_fillet_that_it_runs_into) {
    const Recovery block = recovered(wall_after_fillet(), 1);
    assert_near(only_surface(&block.conversion.found, SURFACE_CYLINDER).radius, 5, MM);
    assert_int_equal(smooth_edges(block.result, CURVE_LINE, SMOOTH_DEGREES), 3);
}

TEST(each_side_of_a_twisted_loft_is_one_face) {
    const Vec2 outline[] = {{10, 7}, {-10, 7}, {-10, -7}, {10, -7}};
    const Recovery found = recovered(loft(outline, COUNT(outline), 0), 4);
    assert_int_equal(reported_surfaces(&found, "bspline") + reported_surfaces(&found, "ruled"), 4);
    assert_int_equal(found.conversion.found.curves[CURVE_LINE], 8);
}

static double deviation_at(const Solid *part, double tolerance) {
    const Request request = {.key = "freeform.tolerance", .value = FORMAT("%g", tolerance)};
    const Recovery found = assert_same_volume(recover_mesh(part, mesh_of(part), request), 1e-2);
    const double deviation = json_number(found.conversion.report, "max_deviation");
    assert_int_equal(reported_faces(&found, "deviation", deviation, 0), 1);
    return deviation;
}

TEST(the_tolerance_decides_how_near_a_face_passes_to_its_vertices) {
    const double diagonal = norm(vec3(26, 18, 8));
    const double tight = deviation_at(cushion(), 2e-5), loose = deviation_at(cushion(), 2e-4);
    assert_near(tight, 0, 2e-5 * diagonal);
    assert_near(loose, 0, 2e-4 * diagonal);
    assert_true(loose > 2e-5 * diagonal);
}

TEST(an_oval_wall_is_one_extrusion) {
    const Vec2 outline[] = {{20, 0}, {12, 9}, {-12, 9}, {-20, 0}, {-12, -9}, {12, -9}};
    const Recovery found = recovered(solid_spline_prism(outline, COUNT(outline), COUNT(outline), 9), 1);
    assert_int_equal(reported_surfaces(&found, "extrusion"), 1);
}

// Where the two strokes cross, the outline bends by less than the mesh does at the tight ends of each.
TEST(a_letter_keeps_its_corners) {
    const Vec2 outline[] = {{9, 0}, {5, 4}, {-4, 3}, {-9, 0}, {-5, -4}, {4, -3}};
    const Solid *stroke = solid_spline_prism(outline, COUNT(outline), COUNT(outline), 2);
    const Solid *letter = solid_fuse(stroke, solid_moved(solid_turned(stroke, UP, 25), vec3(1, 0.5, 0)));
    const Recovery found = recover_mesh(letter, mesh_of(letter), (Request){0});
    assert_int_equal(solid_faces_of(found.result, SURFACE_EXTRUSION), 4);
    assert_int_equal(solid_face_count(found.result), 6);
    assert_no_ripples(&found);
}

// The spline leaves the straight wall in its direction, so the top of the step runs out to a point.
TEST(a_cusp_beside_a_spline_keeps_its_exact_edges) {
    for (int pose = 0; pose < 4; pose++) {
        LIST(Vec2) outline = {0};
        for (int i = 10; i >= 0; i--)
            PUSH(test_arena(), outline, (Vec2){3 * i, 0.004 * (pose + 1) * i * i * (1 + 0.2 * i) + 0.002 * i * i * i});
        PUSH(test_arena(), outline, (Vec2){0, -8});
        PUSH(test_arena(), outline, (Vec2){30, -8});
        const Solid *part = solid_fuse(solid_spline_prism(outline.at, outline.count, 11, 4),
                                       solid_moved(solid_box(40, 8, 9), vec3(-10, -8, 0)));
        const Solid *posed = placed(part, vec3(3, 4, 5), vec3(1, 2 - pose, 3));
        const Recovery found = recover_mesh(posed, mesh_of(posed), (Request){0});
        assert_sound(&found.conversion, 1);
        assert_contains(found.conversion.report, "\"warnings\":[]");
    }
}

// As OpenSCAD twists a square: each slice is two triangles a side, which fold to and fro.
TEST(each_side_of_a_twisted_bar_is_one_face) {
    enum { SLICES = 12 };
    Vec3 rings[SLICES + 1][4];
    for (int i = 0; i <= SLICES; i++)
        for (int k = 0; k < 4; k++) {
            const double angle = k * PI / 2 + i * 4 * DEGREE;
            rings[i][k] = vec3(10 * cos(angle), 10 * sin(angle), 2 * i);
        }
    Triangles bar = {0};
    for (int i = 0; i < 4 * SLICES; i++) {
        const Vec3 *low = rings[i / 4], *high = rings[i / 4 + 1];
        const int k = i % 4, next = (k + 1) % 4;
        bar =
            joined(bar, (Triangles){(Vec3[]){low[k], low[next], high[next], low[k], high[next], high[k]}, 6, 6}, false);
    }
    for (int top = 0; top < 2; top++) {
        const Vec3 *end = rings[top ? SLICES : 0];
        bar = joined(bar, (Triangles){(Vec3[]){end[0], end[1], end[2], end[0], end[2], end[3]}, 6, 6}, !top);
    }
    const Conversion twisted = convert_triangles(bar, (Request){0});
    assert_sound(&twisted, 1);
    assert_int_equal(twisted.found.faces.count, 6);
    assert_near(twisted.found.volume, 200 * 2 * SLICES, 5);
    assert_contains(twisted.report, "\"verdict\":\"recovered\"");
    assert_contains(twisted.report, "\"threads\":[]");
}

enum { ROWS = 40 };

// A closed shape with no edge, no axis and no primitive.
static Vec3 on_pebble(int row, int column) {
    const double tilt = PI * row / ROWS, turn = row % ROWS ? TURN * (column % (2 * ROWS)) / (2 * ROWS) : 0;
    const Vec3 at = vec3(sin(tilt) * cos(turn), sin(tilt) * sin(turn), cos(tilt));
    const Vec3 bumpy = scale(at, 1 + 0.15 * sin(3 * at.x + 1) * cos(2 * at.y) + 0.1 * at.z * at.x);
    return vec3(20 * bumpy.x, 14 * bumpy.y, 10 * bumpy.z);
}

TEST(an_organic_shape_is_a_few_faces_that_meet_smoothly) {
    Triangles pebble = {0};
    for (int i = 0; i < 2 * ROWS * ROWS; i++) {
        const int row = i % ROWS, column = i / ROWS;
        const Vec3 a = on_pebble(row, column), b = on_pebble(row + 1, column), c = on_pebble(row + 1, column + 1),
                   d = on_pebble(row, column + 1);
        if (row < ROWS - 1) pebble = joined(pebble, (Triangles){(Vec3[]){a, b, c}, 3, 3}, false);
        if (row > 0) pebble = joined(pebble, (Triangles){(Vec3[]){a, c, d}, 3, 3}, false);
    }
    const Recovery found = recover_mesh(NULL, pebble, (Request){0});
    assert_sound(&found.conversion, 1);
    assert_int_equal(reported(&found, "freeform"), found.conversion.found.faces.count);
    assert_in_range(reported(&found, "freeform"), 2, 12);
    assert_no_kinks(&found);
}
