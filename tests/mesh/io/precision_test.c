#include "support/parsing.h"

// No coordinate of it is round. The largest lies between 10 and 16.
static Triangles askew(void) {
    return solid_tessellate(test_arena(), solid_turned(solid_cylinder(6, 12), vec3(1, 2, 3), 40), 0.05, 30);
}

// The precision covers what rounding did to the true points, and overstates it by no more than a small factor.
static void assert_tight(Triangles truth, Bytes file) {
    const Soup soup = parsed(file);
    double moved = 0;
    for (int i = 0; i < truth.count; i++) moved = greater(moved, distance(soup_corner(&soup, i), truth.at[i]));
    assert_true(soup.precision >= moved);
    assert_near(soup.precision, moved, 4 * moved);
}

TEST(single_precision_is_told_near_the_origin_and_far_from_it) {
    const Triangles mesh = askew();
    assert_tight(mesh, binary_stl(test_arena(), mesh));
    EACH (corner, mesh) *corner = add(*corner, vec3(5000, -7000, 6000));
    assert_tight(mesh, binary_stl(test_arena(), mesh));
}

TEST(the_digits_of_a_text_file_are_counted) {
    const Triangles mesh = askew();
    for (int digits = 5; digits <= 7; digits++) assert_tight(mesh, text_stl(test_arena(), mesh, digits));
}

TEST(a_decimal_grid_is_found_in_a_binary_file) {
    const Triangles mesh = askew(), rounded = askew();
    EACH (p, rounded) *p = scale(vec3(round(1000 * p->x), round(1000 * p->y), round(1000 * p->z)), 1e-3);
    assert_tight(mesh, binary_stl(test_arena(), rounded));
}

TEST(round_dimensions_are_not_taken_for_rounding) {
    const Triangles box = solid_tessellate(test_arena(), solid_box(30.5, 20.25, 10.125), 0.05, 30);
    assert_near(parsed(text_stl(test_arena(), box, 6)).precision, 0, 1e-5);
}

// A plate of 2400 by 1200 with notches one deep along a side, and every coordinate a whole number.
static Triangles notched_panel(double thickness) {
    const Solid *panel = solid_box(2400, 1200, thickness);
    for (int i = 0; i < 14; i++)
        panel = solid_cut(panel, solid_moved(solid_box(31 + i, 2, thickness + 2), vec3(101 + 157 * i, -1, -1)));
    return solid_tessellate(test_arena(), panel, 1, 30);
}

TEST(whole_numbers_between_sharp_edges_are_the_design) {
    assert_near(parsed(binary_stl(test_arena(), notched_panel(18))).precision, 0, 1e-3);
    assert_near(parsed(text_stl(test_arena(), notched_panel(1), 6)).precision, 0, 1e-3);
}

TEST(a_block_that_single_precision_holds_exactly_keeps_its_size_far_from_the_origin) {
    const Triangles block = solid_tessellate(test_arena(), solid_box(16, 8, 2), 1, 30);
    EACH (corner, block) corner->x += 1e8;
    assert_near(parsed(binary_stl(test_arena(), block)).precision, 0, 1e-4);
}
