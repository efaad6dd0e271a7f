#include "support/parsing.h"

#include <string.h>

static const Vec3 CORNERS[] = {{0, 0, 0}, {2, 0, 0}, {0, -1.5, 0}};
static const char TEXT[] =
    "ply\nformat ascii 1.0\ncomment element face 9\nelement vertex 3\nproperty float nx\nproperty float x\nproperty "
    "float y\nproperty float z\nelement face 1\nproperty list uchar int vertex_indices\nproperty list uchar float "
    "texcoord\nend_header\nnan 0 0 0\nnan 2 0 0\nnan 0 -1.5 0\n3 0 1 2 2 0.5 0.5\n";

static Bytes changed(const char *from, const char *to) { return bytes_of(replaced(TEXT, from, to)); }

TEST(text_is_read_with_any_line_end_and_other_properties) {
    assert_corners(parsed(bytes_of(TEXT)), CORNERS, 3);
    assert_corners(parsed(changed("\n", "\r\n")), CORNERS, 3);
    assert_corners(parsed(changed("\n", "\r")), CORNERS, 3);
}

static Bytes binary(const char *order, const char *data, size_t size) {
    const char *header =
        FORMAT("ply\nformat binary_%s_endian 1.0\nelement face 1\nproperty list uint8 ushort vertex_index\nelement "
               "vertex 3\nproperty short x\nproperty float y\nproperty char z\nend_header\r\n",
               order);
    char *file = FORMAT("%s%*s", header, (int)size, "");
    memcpy(file + strlen(header), data, size);
    return (Bytes){file, strlen(header) + size};
}

TEST(binary_is_read_in_both_byte_orders_and_refused_wherever_it_is_cut) {
    static const char little[] = "\3\0\0\1\0\2\0"
                                 "\0\0\0\0\0\0\0"
                                 "\2\0\0\0\0\0\0"
                                 "\0\0\0\0\xC0\xBF\0";
    static const char big[] = "\3\0\0\0\1\0\2"
                              "\0\0\0\0\0\0\0"
                              "\0\2\0\0\0\0\0"
                              "\0\0\xBF\xC0\0\0\0";
    assert_corners(parsed(binary("little", little, sizeof little - 1)), CORNERS, 3);
    assert_corners(parsed(binary("big", big, sizeof big - 1)), CORNERS, 3);
    for (size_t size = 0; size < sizeof big - 1; size++)
        assert_contains(refusal(binary("big", big, size)), "cut short");
}

TEST(binary_data_may_begin_with_a_line_feed_after_a_header_of_any_line_ends) {
    static const char *const line_ends[] = {"\n", "\r\n", "\r"};
    static const char *const header =
        "ply|format binary_little_endian 1.0|element vertex 3|property char x|property char y|property char z|element "
        "face 1|property list uchar uchar vertex_indices|end_header|\n\1\1\1\2\1\1\1\1\3\1\2";
    for (int i = 0; i < COUNT(line_ends); i++) {
        char *file = FORMAT("%s?", replaced(header, "|", line_ends[i]));
        const Bytes bytes = bytes_of(file);
        file[bytes.size - 1] = 0;
        assert_corners(parsed(bytes), (Vec3[]){{1, 2, 1}, {1, 1, 1}, {10, 1, 1}}, 3);
    }
}

TEST(the_triangles_of_a_strip_all_face_one_way) {
    const Soup soup = parsed(bytes_of(
        "ply\nformat ascii 1.0\nelement vertex 4\nproperty int x\nproperty int y\nproperty int z\nelement tristrips "
        "1\nproperty list int int vertex_indices\nend_header\n0 0 0 1 0 0 0 1 0 1 1 0\n5 0 1 2 3 -1\n"));
    assert_corners(soup, (Vec3[]){{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 1, 0}, {1, 0, 0}, {1, 1, 0}}, 6);
}

TEST(damage_is_named) {
    assert_contains(refusal(changed("vertex 3", "vertex 4000000000")), "cut short");
    assert_contains(refusal(changed("face 1", "face 0")), "holds more");
    assert_contains(refusal(changed("3 0 1 2", "3 0 1 3")), "uses vertex 3");
    assert_contains(refusal(changed("3 0 1 2", "3 0 1 -1")), "uses vertex -1");
    assert_contains(refusal(changed("3 0 1 2", "2 0 1")), "3 points and no faces");
    assert_contains(refusal(changed("float y", "quad y")), "line 7");
    assert_contains(refusal(changed("float y", "float w")), "no x, y and z");
    assert_contains(refusal(changed("end_header", "")), "inside its PLY header");
}

TEST(an_unknown_header_line_is_skipped_and_named_if_the_file_then_fails) {
    const Soup soup = parsed(changed("end_header", "Made by a scanner\nend_header"));
    assert_int_equal(soup.corners.count, 3);
    assert_contains(refusal(changed("property float y", "property\u00A0float y")), "line 7 was skipped");
}
