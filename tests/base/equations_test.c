#include "base/equations.h"
#include "support/test.h"

enum { UNKNOWNS = 500 };

static Equations chain_of_steps(void) {
    Equations equations = equations_new(test_arena(), UNKNOWNS);
    for (int i = 1; i < UNKNOWNS; i++) equations_add(&equations, &(Row){2, {i, i - 1}, {1, -1}}, vec3(1, 2, -3), 1);
    return equations;
}

TEST(each_right_side_gets_its_own_solution) {
    Equations equations = chain_of_steps();
    equations_add(&equations, &(Row){1, {0}, {1}}, vec3(5, 0, 0), 1);
    assert_true(equations_solve(&equations));
    for (int i = 0; i < UNKNOWNS; i++) assert_near(distance(equations.right[i], vec3(5 + i, 2 * i, -3 * i)), 0, 1e-6);
}

TEST(rows_that_disagree_count_by_the_square_of_their_weight) {
    Equations equations = equations_new(test_arena(), 1);
    equations_add(&equations, &(Row){1, {0}, {1}}, vec3(0, 0, 0), 1);
    equations_add(&equations, &(Row){1, {0}, {1}}, vec3(10, 0, 0), 3);
    assert_true(equations_solve(&equations));
    assert_near(equations.right[0].x, 9, 1e-9);
}

TEST(an_unknown_that_no_row_has_is_refused) {
    Equations equations = equations_new(test_arena(), 2);
    equations_add(&equations, &(Row){1, {0}, {1}}, vec3(1, 1, 1), 1);
    assert_false(equations_solve(&equations));
}

// A ring of near neighbours has a narrow envelope but for its last rows. Far neighbours leave it none.
TEST(a_ring_is_solved_whether_its_rows_join_near_or_far_unknowns) {
    enum { MANY = 3001 };
    for (int stride = 1; stride < MANY; stride += 1234) {
        Equations equations = equations_new(test_arena(), MANY);
        for (int i = 0; i < MANY; i++) {
            const int next = (i + stride) % MANY;
            equations_add(&equations, &(Row){2, {i, next}, {2, -1}}, vec3(2 * i - next, 1, 0), 1);
        }
        assert_true(equations_solve(&equations));
        for (int i = 0; i < MANY; i++) assert_near(distance(equations.right[i], vec3(i, 1, 0)), 0, 1e-8);
    }
}
