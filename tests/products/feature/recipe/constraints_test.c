#include "products/feature/recipe/constraints.h"
#include "products/feature/recipe/read.h"
#include "products/feature/written.h"

// The words of the constraints of an outline, with a parameter called "a" that is 10.
static const char *constraints_of(const char *outline) {
    const char *text = FORMAT("{'version': 2, 'parameters': {'a': 10}, 'features': [{'type': 'extrude', 'operation': "
                              "'add', 'depth': 1, " PLANE ", 'profiles': [{'outline': [%s]}]}]}",
                              outline);
    cJSON *json = cJSON_Parse(replaced(text, "'", "\""));
    History history;
    assert_int_equal(read_history(test_run(), json, &history), STATUS_OK);
    cJSON_Delete(json);
    const Constraints found = sketch_constraints(test_arena(), &history, &history.features.at->sketch);
    const char *words = "";
    EACH (constraint, found)
        words = FORMAT("%s%s%s%s; ", words, CONSTRAINT_WORDS[constraint->kind], constraint->is ? " " : "",
                       constraint->is ? constraint->is : "");
    return words;
}

TEST(a_slot_is_tangent_and_has_just_enough_dimensions) {
    assert_string_equal(
        constraints_of("{'type': 'line', 'to': [30, 2]}, {'type': 'arc', 'through': [33, 5], 'to': [30, 8]},"
                       "{'type': 'line', 'to': [5, 8]}, {'type': 'arc', 'through': [2, 5], 'to': [5, 2]}"),
        "tangent; tangent; tangent; tangent; horizontal; horizontal; radius 3; to_y 2; center_x 30; "
        "center_x 5; ");
}

TEST(a_relation_that_a_parameter_would_break_is_none) {
    const char *square = "{'type': 'line', 'to': [11, 1]}, {'type': 'line', 'to': [11, 11]%s},"
                         "{'type': 'line', 'to': [1, 11]}, {'type': 'line', 'to': [1, 1]}";
    assert_int_equal(occurrences(constraints_of(replaced(square, "%s", "")), "vertical"), 2);
    const char *leaning = constraints_of(replaced(square, "%s", ", 'expressions': {'to': ['a + 1', null]}"));
    assert_int_equal(occurrences(leaning, "vertical"), 1);
    assert_contains(leaning, "to_x a + 1;");
}
