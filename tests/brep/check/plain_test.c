// Our own check passes an ordinary face, and leaves a damaged one to OpenCASCADE.
#include "brep/check/plain.h"
#include "support/recovery.h"

// A plate of 30 x 20 with a bore of radius 4 in its middle.
static Shell *plate(void) {
    return model_of(solid_cut(solid_box(30, 20, 5), rod(4, 5, vec3(15, 10, 0), vec3(0, 0, 1)))).shells.at;
}

static int doubtful_faces(const Shell *shell) {
    int count = 0;
    EACH (face, shell->faces) {
        const Outline outline = outline_build(test_arena(), shell, face);
        count += !is_plainly_valid(test_arena(), &outline);
    }
    return count;
}

static int doubtful_with_bore_moved(double y) {
    const Shell *shell = plate();
    EACH (edge, shell->edges) {
        if (edge->curve.kind != CURVE_CIRCLE) continue;
        edge->curve.frame.origin.y += y;
        shell->vertices.at[edge->start].point.y += y;
    }
    EACH (face, shell->faces) {
        if (face->surface.kind != SURFACE_CYLINDER) continue;
        face->surface.frame.origin.y += y;
        EACH (use, face->wires.at[0])
            if (use->forward && shell->edges.at[use->edge].curve.kind == CURVE_LINE)
                shell->edges.at[use->edge].curve.frame.origin.y += y;
    }
    return doubtful_faces(shell);
}

TEST(a_hole_must_lie_inside_its_face_and_clear_of_the_rim) {
    assert_int_equal(doubtful_with_bore_moved(0), 0);
    assert_int_equal(doubtful_with_bore_moved(5.9), 0);
    assert_int_equal(doubtful_with_bore_moved(6), 2);  // it touches
    assert_int_equal(doubtful_with_bore_moved(7), 2);  // it crosses
    assert_int_equal(doubtful_with_bore_moved(20), 2); // it lies outside
}

TEST(a_wire_must_close) {
    const Shell *shell = plate();
    shell->faces.at[0].wires.at[0].count--;
    assert_int_equal(doubtful_faces(shell), 1);
}

TEST(gaps_must_not_swallow_an_edge) {
    const Shell *shell = plate();
    EACH (vertex, shell->vertices)
        if (norm(vertex->point) < 1e-6) vertex->tolerance = 5;
    assert_true(doubtful_faces(shell) >= 2);
}

TEST(a_vertex_beside_the_arm_of_a_thin_ellipse_leaves_a_reader_a_far_wider_gap) {
    const Curve thin = {
        .kind = CURVE_ELLIPSE, .frame = frame_about(vec3(0, 0, 0), vec3(0, 0, 1)), .major = 10, .minor = 0.01};
    Vertex vertex = {add_scaled(curve_point(&thin, 1), thin.frame.y, 1e-3), .tolerance = 1e-3};
    Edge edge = {thin, 1, 1 + TURN, .start = 0, .end = 0};
    const Shell shell = {{&vertex, 1, 1}, {&edge, 1, 1}, .cavity_of = -1};
    assert_near(shell_read_gap(&shell), 0.43, 0.02);
    edge.curve.kind = CURVE_CIRCLE;
    assert_near(shell_read_gap(&shell), 1e-3, 0);
}
