#include "support/test.h"

#define DECODED(literal) text_decode(test_arena(), (Bytes){literal, sizeof(literal) - 1}).at

TEST(utf_16_becomes_utf_8_in_either_byte_order) {
    assert_string_equal(DECODED("\xFF\xFEv\0\xF6\0"), "vö");
    assert_string_equal(DECODED("\xFE\xFF\0v\xD8\x35\xDC\x65"), "v𝑥");
    assert_string_equal(DECODED("\xFF\xFE\xE8\x90\xC1\x54"), "部品");
}

TEST(a_name_in_latin_1_becomes_valid_utf_8) {
    assert_string_equal(text_as_utf8(test_arena(), "gr\xF6\xDF.stl"), "größ.stl");
    assert_string_equal(text_as_utf8(test_arena(), "部品"), "部品");
}

TEST(controls_and_stray_bytes_are_escaped_and_letters_are_not) {
    char out[64];
    text_printable(out, "\033\n\x7F\xC2\x9B\x9B größe ě\\");
    assert_string_equal(out, "\\x1b\\x0a\\x7f\\xc2\\x9b\\x9b größe ě\\");
    assert_string_equal(text_printable_json(test_arena(), "\"\x7F\xC2\x9B°ě\"\n").at, "\"\\u007f\\u009b°ě\"\n");
}

TEST(lines_are_counted_for_any_line_end) {
    static const char text[] = "a\nb\r\nc\rd";
    assert_int_equal(text_line_at(text, text + sizeof text - 2), 4);
}

TEST(damaged_utf_16_is_never_decoded_in_part) {
    const Bytes half_a_pair = {"\xFF\xFEv\0\x29\xDDv\0", 8}, cut_short = {"\xFF\xFEv\0v", 5};
    assert_ptr_equal(text_decode(test_arena(), half_a_pair).at, half_a_pair.at);
    assert_ptr_equal(text_decode(test_arena(), cut_short).at, cut_short.at);
}

TEST(a_place_shows_no_round_off) {
    assert_string_equal(text_of_place(test_arena(), vec3(-1.776e-15, -0.0, 12.3456)), "0,0,12.35");
    assert_string_equal(text_of_place(test_arena(), vec3(2e-7, 0.25, -1500)), "0,0.25,-1500");
    assert_string_equal(text_of_place(test_arena(), vec3(2e-7, 0, 1e-16)), "2e-07,0,0");
}
