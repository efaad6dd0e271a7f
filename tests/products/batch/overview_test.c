#include "support/command.h"

#include <string.h>

#define DOUBT(kind) "{\"kind\":\"" kind "\",\"text\":\"some " kind "\",\"remedy\":\"Try again.\"}"
#define APPROXIMATED(doubts) "{\"verdict\":\"approximated\",\"doubts\":[" doubts "]}"

static const char *page_of(const M2bPart *parts, int count) {
    M2bJob *job = m2b_job_new();
    assert_int_equal(m2b_write_overview(job, "page.html", parts, count), M2B_OK);
    m2b_job_free(job);
    return load("page.html").at;
}

TEST(the_worst_part_comes_first) {
    static const M2bPart parts[] = {
        {.input = "9", .report = "{\"verdict\":\"recovered\"}"},
        {.input = "8", .report = APPROXIMATED(DOUBT("kink"))},
        {.input = "7", .report = APPROXIMATED(DOUBT("facets"))},
        {.input = "6", .report = APPROXIMATED(DOUBT("facets") "," DOUBT("facets"))},
        {.input = "5", .report = "{\"verdict\":\"recovered\",\"unmet\":\"x\",\"differences\":[\"a\"]}"},
        {.input = "4", .report = "{\"verdict\":\"recovered\",\"unmet\":\"x\",\"differences\":[\"a\",\"b\"]}"},
        {.input = "3", .report = "{\"verdict\":\"unsound\",\"unmet\":\"x\",\"doubts\":[" DOUBT("crossing") "]}"},
        {.input = "2"},
        {.input = "1", .report = "{\"error\":\"it is empty\"}"},
    };
    const char *at = page_of(parts, COUNT(parts));
    for (int place = 1; place <= COUNT(parts); place++) {
        at = strstr(at, "<h3>") + strlen("<h3>");
        assert_int_equal(*at, '0' + place);
    }
}

TEST(a_part_with_very_many_doubts_and_warnings_stays_short) {
    Text report = {.arena = test_arena()};
    text_add(&report, "{\"verdict\":\"approximated\",\"doubts\":[" DOUBT("facets"));
    for (int i = 0; i < 500; i++) text_add(&report, "," DOUBT("kink"));
    text_add(&report, "],\"warnings\":[\"a\",\"b\",\"c\",\"d\",\"e\",\"f\"]}");
    const char *page = page_of(&(M2bPart){.input = "a", .report = report.at, .seconds = 12.4}, 1);
    assert_contains(page, "<b>approximated</b> in 12 s");
    assert_contains(page, "<summary>6 more</summary><ul><li>some kink, and in 499 more places</li>");
    assert_contains(page, "<li>warning: d</li><li>and 2 more in the report</li>");
    assert_int_equal(occurrences(page, "Try again."), 1);
}
