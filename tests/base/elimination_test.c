#include "base/elimination.h"
#include "support/test.h"

TEST(an_equation_that_would_bind_only_given_unknowns_is_left_out) {
    Arena *arena = test_arena();
    Elimination system = {.arena = arena};
    const Terms left = elimination_unknown(&system, false), right = elimination_unknown(&system, false);
    const Terms middle = elimination_unknown(&system, false), length = elimination_unknown(&system, true);
    elimination_impose(&system, terms_plus(arena, terms_plus(arena, left, right, 1), middle, -2));
    elimination_impose(&system, terms_plus(arena, terms_plus(arena, right, left, -1), length, -1));
    assert_true(elimination_slack(&system, middle) > 0);
    elimination_impose(&system, left);
    assert_near(elimination_slack(&system, right), 0, 0);
    elimination_impose(&system, right);
    const Terms half = elimination_reduce(&system, middle);
    assert_int_equal(half.count, 1);
    assert_int_equal(half.at->unknown, length.at->unknown);
    assert_near(half.at->weight, 0.5, 1e-15);
}
