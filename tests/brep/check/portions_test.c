// A face with many holes is checked in portions, which must hide nothing.
#include "brep/check/portions.h"
#include "support/test.h"

enum { SIDE = 10, HOLES = SIDE * SIDE };

static void add_circle(Shell *shell, Face *face, Vec3 centre, double radius, bool outline) {
    const Curve circle = curve_circle(frame_about(centre, vec3(0, 0, 1)), radius);
    const int number = shell->edges.count;
    Wire wire = {0};
    PUSH(test_arena(), shell->vertices, (Vertex){.point = curve_point(&circle, 0)});
    PUSH(test_arena(), shell->edges, (Edge){.curve = circle, .last = 2 * PI, .start = number, .end = number});
    PUSH(test_arena(), wire, (Coedge){.edge = number, .forward = outline});
    PUSH(test_arena(), face->wires, wire);
}

// Edge 0 is the outline. The last hole crosses the first.
static Faces portions_of_a_sieve(void) {
    Shell shell = {0};
    Face face = {.surface = {.kind = SURFACE_PLANE, .frame = frame_about(vec3(0, 0, 0), vec3(0, 0, 1))}};
    add_circle(&shell, &face, vec3(0, 0, 0), 100, true);
    for (int row = 0; row < SIDE; row++)
        for (int column = 0; column < SIDE; column++) add_circle(&shell, &face, vec3(5 * row, 5 * column, 0), 1, false);
    add_circle(&shell, &face, vec3(-1.5, 0, 0), 1, false);
    Faces portions = {0};
    add_portions(test_arena(), &shell, &face, &portions);
    return portions;
}

static int uses_of(const Face *face, int edge) {
    int uses = 0;
    EACH (wire, face->wires) uses += wire->at[0].edge == edge;
    return uses;
}

TEST(each_portion_has_the_outline_and_each_hole_is_in_one) {
    const Faces portions = portions_of_a_sieve();
    assert_true(portions.count > 2);
    EACH (portion, portions) assert_int_equal(portion->wires.at[0].at[0].edge, 0);
    for (int hole = 1; hole <= HOLES + 1; hole++) {
        int uses = 0;
        EACH (portion, portions) uses += uses_of(portion, hole);
        assert_int_equal(uses, 1);
    }
}

TEST(holes_that_cross_are_in_the_same_portion) {
    const Faces portions = portions_of_a_sieve();
    EACH (portion, portions) assert_int_equal(uses_of(portion, 1), uses_of(portion, HOLES + 1));
}
