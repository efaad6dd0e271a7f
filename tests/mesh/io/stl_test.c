#include "support/parsing.h"

#include <string.h>

enum { COUNT_AT = 80 };

static Vec3 corners[] = {{0, 0, 0}, {1.5, 0, 0}, {0, -2.25, 0}, {0, 0, 0}, {0, -2.25, 0}, {0, 0, 100}};
static const Triangles PAIR = {corners, COUNT(corners), COUNT(corners)};

static void assert_pair(Bytes bytes) { assert_corners(parsed(bytes), PAIR.at, PAIR.count); }

// A copy of the binary file, with zeros after it.
static char *binary_copy(size_t *size) {
    const Bytes file = binary_stl(test_arena(), PAIR);
    *size = file.size;
    return memcpy(NEW(test_arena(), char, 2 * file.size), file.at, file.size);
}

TEST(binary_is_read_despite_the_habits_of_exporters) {
    size_t size = 0;
    char *file = binary_copy(&size);
    assert_pair((Bytes){file, size});
    assert_pair((Bytes){file, size + 2});
    memcpy(file, "solid part", sizeof "solid part");
    assert_pair((Bytes){file, size});
    file[COUNT_AT] = 0;
    assert_pair((Bytes){file, size});
}

TEST(a_binary_count_beyond_the_file_is_refused) {
    size_t size = 0;
    char *file = binary_copy(&size);
    memset(file + COUNT_AT, 0xFF, 4);
    assert_contains(refusal((Bytes){file, size}), "claims 4294967295 triangles and holds 2");
}

TEST(text_is_read_however_it_was_saved) {
    static const char *const changes[][2] = {
        {"\n", "\r\n"},
        {"\n", "\r"},
        {"\n", "\n\n"},
        {"\n", " "},
        {" ", "\t "},
        {" part", " C:\\parts\\"},
        {" part", " a solid facet normal"},
        {".", ","},
        {"vertex", "VERTEX"},
        {"100", "+1.0E+002"},
        {"normal", "normal -nan(ind)"},
        {" part", " vertex facet 1"},
        {"endsolid part\n", "endsolid"},
        {"endfacet\nfacet", "endfacet\nendsolid\nsolid second\nfacet"},
    };
    const char *text = text_stl(test_arena(), PAIR, 9).at;
    assert_pair(bytes_of(FORMAT("\xEF\xBB\xBF%s", text)));
    for (int i = 0; i < COUNT(changes); i++) {
        assert_contains(text, changes[i][0]);
        assert_pair(bytes_of(replaced(text, changes[i][0], changes[i][1])));
    }
}

TEST(solids_on_one_line_keep_their_names) {
    const char *line = replaced(text_stl(test_arena(), PAIR, 9).at, "\n", " ");
    const Soup soup = parsed(bytes_of(FORMAT("solid none endsolid none %s%s", line, replaced(line, "part", "a lid"))));
    assert_int_equal(soup.corners.count, 2 * PAIR.count);
    assert_int_equal(soup.objects.count, 2);
    assert_string_equal(soup.objects.at[0].name, "part");
    assert_string_equal(soup.objects.at[1].name, "a lid");
    assert_contains(refusal(bytes_of(replaced(line, "endsolid part", ""))), "cut short");
}

TEST(names_may_be_made_of_keywords) {
    static const char *const names[] = {"facet group 1", "vertex group 2", "facet", "outer facet vertex",
                                        "facet outer"};
    const char *text = text_stl(test_arena(), PAIR, 9).at;
    for (int i = 0; i < COUNT(names) * COUNT(names); i++) {
        const char *first = names[i / COUNT(names)], *second = names[i % COUNT(names)];
        const Soup soup =
            parsed(bytes_of(FORMAT("%s%s", replaced(text, "part", first), replaced(text, "part", second))));
        assert_int_equal(soup.corners.count, 2 * PAIR.count);
        assert_string_equal(soup.objects.at[0].name, first);
        assert_string_equal(soup.objects.at[1].name, second);
    }
}

TEST(a_name_may_be_padded_with_zero_bytes) {
    static const char *const line_ends[] = {"\n", " "};
    for (int i = 0; i < COUNT(line_ends); i++) {
        char *text =
            FORMAT("%s", replaced(replaced(text_stl(test_arena(), PAIR, 9).at, "part", "part@@"), "\n", line_ends[i]));
        const Bytes file = bytes_of(text);
        for (size_t at = 0; at < file.size; at++)
            if (text[at] == '@') text[at] = '\0';
        assert_pair(file);
        assert_string_equal(parsed(file).objects.at[0].name, "part");
    }
}

TEST(damaged_text_is_refused_with_its_line) {
    const char *text = text_stl(test_arena(), PAIR, 9).at;
    assert_contains(refusal(bytes_of(replaced(text, "1.5 0 0", "1.5 0"))), "line 5: a vertex needs three numbers");
    assert_contains(refusal(bytes_of(replaced(text, "1.5", "1.5mm"))), "line 5: a vertex needs three numbers");
    assert_contains(refusal(bytes_of(replaced(text, "  vertex 1.5 0 0\n", ""))), "line 7: a facet needs three");
}

TEST(a_file_cut_at_any_byte_is_refused) {
    const Bytes files[] = {binary_stl(test_arena(), PAIR), text_stl(test_arena(), PAIR, 9)};
    const size_t needed[] = {files[0].size, files[1].size - strlen("solid part\n")};
    for (int i = 0; i < COUNT(files); i++)
        for (size_t size = 0; size < needed[i]; size++) {
            const char *cut = memcpy(NEW(test_arena(), char, size + 1), files[i].at, size);
            assert_true(*refusal((Bytes){cut, size}));
        }
}

TEST(a_backslash_at_the_end_of_a_line_is_passed_over) {
    assert_contains(refusal(bytes_of("solid a\nfacet \\\nouter loop\n")), "cut short");
}
