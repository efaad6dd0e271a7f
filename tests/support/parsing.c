#include "support/parsing.h"

#include "exchange/kernel/split.h"

Soup parsed(Bytes bytes) {
    Soup soup;
    if (soup_parse(test_run(), test_arena(), bytes, UNIT_MM, kernel_split, &soup) != STATUS_OK)
        fail_msg("%s", test_run()->error);
    return soup;
}

const char *refusal(Bytes bytes) {
    Soup soup;
    assert_int_equal(soup_parse(test_run(), test_arena(), bytes, UNIT_MM, kernel_split, &soup), STATUS_FAILED);
    return test_run()->error;
}

void assert_corners(Soup soup, const Vec3 *expected, int count) {
    assert_int_equal(soup.corners.count, count);
    for (int i = 0; i < count; i++) assert_near(distance(soup_corner(&soup, i), expected[i]), 0, 0);
}
