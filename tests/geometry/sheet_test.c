#include "geometry/sheet.h"
#include "support/test.h"

enum { DEGREE_OF_SHEET = 3, SPANS = 12, POLES = SPANS + DEGREE_OF_SHEET };

TEST(the_spans_around_a_rectangle_have_the_same_points_and_fewer_poles) {
    double knots[POLES + DEGREE_OF_SHEET + 1];
    Vec3 poles[POLES * POLES];
    for (int i = 0; i < COUNT(knots); i++) knots[i] = clamp(i - DEGREE_OF_SHEET, 0, SPANS);
    for (int i = 0; i < POLES; i++)
        for (int j = 0; j < POLES; j++) poles[i * POLES + j] = vec3(i, j, sin(i * j));
    const Basis basis = {DEGREE_OF_SHEET, POLES, knots};
    const Sheet whole = {.u = basis, .v = basis, .poles = poles};
    const Sheet part = sheet_around(test_arena(), &whole, (Box){{4.5, 0, 0}, {6.5, 2, 0}});
    assert_true(2 * part.u.count * part.v.count < POLES * POLES);
    for (int i = 0; i <= 4; i++)
        for (int j = 0; j <= 4; j++) {
            const Vec2 at = {4.5 + i / 2.0, j / 2.0};
            assert_near(distance(sheet_at(&part, at).point, sheet_at(&whole, at).point), 0, 1e-12);
        }
}
