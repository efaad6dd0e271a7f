#include "products/feature/recipe/expression.h"
#include "support/test.h"

#include <math.h>

static Parameter known[] = {{"length", 60}, {"wall_2", 4}};

static const char *fault_of(const char *text, Evaluation *evaluation) {
    return evaluate(test_arena(), text, (Parameters){known, COUNT(known), COUNT(known)}, evaluation);
}

TEST(it_has_the_usual_arithmetic) {
    static const struct {
        const char *text;
        double value;
    } cases[] = {{"length - 2 * wall_2", 52}, {"length/2/3", 10},     {"1 - 2 - 3", -4},
                 {"-(1 + wall_2) * -2", 10},  {"cath(5, wall_2)", 3}, {"hypot(3,wall_2)", 5},
                 {" 1e1 + .5 = 7 ", 10.5}};
    for (int i = 0; i < COUNT(cases); i++) {
        Evaluation evaluation;
        assert_null(fault_of(cases[i].text, &evaluation));
        assert_near(evaluation.value, cases[i].value, 1e-12);
    }
}

TEST(it_is_spelt_anew_for_the_scripts) {
    Evaluation evaluation;
    assert_null(fault_of("007*cath(length,0x10)= 12.5", &evaluation));
    assert_string_equal(evaluation.text, "7 * cath(length, 16)");
    assert_near(evaluation.was, 12.5, 0);
    assert_null(fault_of("cath(1, length)", &evaluation));
    assert_true(isnan(evaluation.value) && isnan(evaluation.was));
}

TEST(what_is_no_expression_is_refused) {
    static const char *const cases[][2] = {
        {"", "is missing"},          {"width", "\"width\"; it has length, wall_2"},
        {"(1 + 2", "a bracket"},     {"cath(1)", "a comma"},
        {"2 mm", "\"mm\" is left"},  {"2,5", "\",5\" is left"},
        {"Length", "in lower case"}, {"2 ** 3", "is missing"},
        {"1e999", "too large"},      {"length = ", "after \"=\""},
        {"1\n2", "left over"},
    };
    Evaluation evaluation;
    for (int i = 0; i < COUNT(cases); i++) assert_contains(fault_of(cases[i][0], &evaluation), cases[i][1]);
    assert_contains(fault_of(replaced(FORMAT("%100000d", 1), " ", "("), &evaluation), "too deeply");
}
