// A sheet gives way to its edges, gently and only near them.
#include "recognise/freeform/seat.h"
#include "support/test.h"

static const double SIDE = 30, ACCURACY = 1e-3;
enum { STEPS = 200 };

// Flat, in the xy plane, with x and y as its parameters.
static Surface square(void) {
    const double knots[] = {0, 0, 0, 0, SIDE, SIDE, SIDE, SIDE};
    const Basis basis = {3, 4, COPY(test_arena(), knots, COUNT(knots))};
    Sheet *sheet = NEW(test_arena(), Sheet, 1);
    *sheet = (Sheet){
        .u = basis, .v = basis, .poles = NEW(test_arena(), Vec3, 16), .landmark_at = NEW(test_arena(), Vec2, 1)};
    for (int i = 0; i < 4; i++)
        for (int j = 0; j < 4; j++) sheet->poles[4 * i + j] = vec3(SIDE * i / 3, SIDE * j / 3, 0);
    sheet->landmarks = point_tree_build(test_arena(), sheet->poles, 1);
    return (Surface){.kind = SURFACE_SPLINE, .sheet = sheet};
}

// Two edges, of which the first has a hump.
static Points edges_with_hump(double height, double width) {
    Points points = {0};
    for (int i = 0; i <= STEPS; i++) {
        const double x = SIDE * i / STEPS;
        PUSH(test_arena(), points, vec3(x, 2, height * exp(-pow((x - 11) / width, 2))));
        PUSH(test_arena(), points, vec3(x, 28, 0));
    }
    return points;
}

static Surface seated(const Surface *surface, Points points) {
    return seated_surface(test_arena(), test_run()->scratch, surface, points, ACCURACY);
}

TEST(a_sheet_follows_a_hump_of_its_edge_and_keeps_its_parameters) {
    const Surface flat = square();
    const Points points = edges_with_hump(0.03, 2);
    const Surface bent = seated(&flat, points);
    EACH (point, points)
        assert_near(distance(surface_point(&bent, (Vec2){point->x, point->y}), *point), 0, 1.5 * ACCURACY);
    assert_near(surface_point(&bent, (Vec2){25, 15}).z, 0, 2 * ACCURACY);
}

TEST(a_sheet_near_its_edges_is_left_alone) {
    const Surface flat = square();
    assert_ptr_equal(seated(&flat, edges_with_hump(ACCURACY, 2)).sheet, flat.sheet);
}

TEST(a_sheet_takes_no_steep_dent_to_close_a_gap) {
    const Surface flat = square(), bent = seated(&flat, edges_with_hump(2, 1));
    for (int i = 0; i <= STEPS; i++)
        assert_near(angle_between(surface_area_vector(&bent, (Vec2){SIDE * i / STEPS, 2}), vec3(0, 0, 1)), 0,
                    12 * DEGREE);
}
