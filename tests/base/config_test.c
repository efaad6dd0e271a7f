#include "base/config.h"
#include "support/test.h"

#include <stdlib.h>
#include <string.h>

static Config loaded(const char *text) {
    Config config = config_default();
    if (config_load(test_run(), &config, save("c.json", bytes_of(text))) != STATUS_OK)
        fail_msg("%s", test_run()->error);
    return config;
}

TEST(a_file_changes_only_the_keys_that_it_names) {
    const Config config = loaded("{\"segment\": {\"sharp_angle\": 25}, \"output.step_schema\": \"ap242\"}");
    assert_near(config.segment.sharp_angle, 25, 0);
    assert_int_equal(config.output.step_schema, SCHEMA_AP242);
    assert_near(config.check.strict_gap, 0.01, 0);
}

TEST(a_byte_order_mark_and_windows_line_ends_are_accepted) {
    assert_int_equal(loaded("\xEF\xBB\xBF{\r\n\"input\": {\"units\": \"in\"}\r\n}\r\n").input.units, UNIT_INCH);
}

TEST(a_fault_names_the_file_and_the_key) {
    static const char *const cases[][2] = {
        {"{\"segment\": {\"sharp_angel\": 25}}", "unknown config key \"segment.sharp_angel\""},
        {"{\"colour\": 1}", "unknown config key \"colour\""},
        {"{\"segment\": {\"sharp_angle\": 400}}", "\"segment.sharp_angle\" must be a number from"},
        {"{\"segment\": {\"sharp_angle\": \"wide\"}}", "\"segment.sharp_angle\" must be a number from"},
        {"{\"input\": {\"units\": \"ft\"}}", "\"input.units\" must be mm, in, cm, m or auto"},
        {"{\"input\": {\"units\": \"m\", \"units\": \"m\"}}", "\"input.units\" is given twice"},
        {"{\"input\": 1}", "\"input\" must be an object"},
        {"{\"version\": 99}", "\"version\" must be the number 1, not 99"},
        {"{\"version\": \"1\"}", "must be the number 1, not \"1\""},
        {"{\r\n\"version\": 1,\r\n\"input\" {}}", "not valid JSON at line 3"},
        {"[]", "not a JSON object"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        Config config = config_default();
        assert_int_equal(config_load(test_run(), &config, save("c.json", bytes_of(cases[i][0]))), STATUS_USAGE);
        assert_contains(test_run()->error, "c.json: ");
        assert_contains(test_run()->error, cases[i][1]);
    }
}

TEST(a_printed_config_loses_nothing) {
    Config config = config_default();
    assert_int_equal(config_set(test_run(), &config, "input.tolerance", "0.1234567890123"), STATUS_OK);
    assert_int_equal(config_set(test_run(), &config, "input.units", "cm"), STATUS_OK);
    const char *printed = config_json(test_arena(), &config);
    const Config again = loaded(printed);
    assert_near(again.input.tolerance, 0.1234567890123, 0);
    assert_string_equal(config_json(test_arena(), &again), printed);
}

// The table is the last thing on its page.
TEST(the_manual_holds_the_table_of_keys) {
    const char *path = source_path("docs/config.md"), *page = load(path).at, *table = strstr(page, "| key |");
    assert_non_null(table);
    const char *current = FORMAT("%.*s%s", (int)(table - page), page, config_reference(test_arena()));
    if (getenv("UPDATE_DOCS")) save(path, bytes_of(current));
    if (strcmp(load(path).at, current) != 0)
        fail_msg("%s", "docs/config.md is out of date; run `UPDATE_DOCS=1 tests/run -R base/config`");
}

TEST(a_number_may_be_typed_without_its_leading_zero) {
    Config config = config_default();
    assert_int_equal(config_set(test_run(), &config, "input.tolerance", ".01"), STATUS_OK);
    assert_near(config.input.tolerance, 0.01, 0);
    assert_int_equal(config_set(test_run(), &config, "input.tolerance", ".01mm"), STATUS_USAGE);
}
