// Control characters in names.
#include "support/command.h"

#include <string.h>

#define NAME "a\033[2J\n\xC2\x9B"
#define SHOWN "a\\x1b[2J\\x0a\\xc2\\x9b"

static void assert_escaped(Ran ran) {
    assert_contains(ran.err, SHOWN);
    assert_null(strpbrk(ran.err, "\033\x9B"));
}

TEST(no_message_holds_a_control_character_of_a_name) {
    save_plate(NAME ".stl");
    assert_escaped(expect_exit(0, "mesh2brep *.stl -v"));
    assert_escaped(expect_exit(0, "mesh2brep ."));
    assert_escaped(expect_exit(1, "mesh2brep '" NAME ".obj'"));
    assert_escaped(expect_exit(2, "mesh2brep *.stl *.stl"));
    assert_escaped(expect_exit(2, "mesh2brep '--" NAME "'"));
}

TEST(nor_of_a_text_in_a_file) {
    save("h.json", bytes_of("{\"version\":1,\"features\":[{\"name\":\"a\\u001b[2J\\n\\u009b\"}]}"));
    assert_escaped(expect_exit(1, "mesh2brep --replay h.json"));
}

TEST(the_report_has_the_true_name) {
    save_plate(NAME ".stl");
    const Ran ran = expect_exit(0, "mesh2brep *.stl --report -");
    assert_contains(ran.out, "\"input\":\"a\\u001b[2J\\n\\u009b.stl\"");
    assert_null(strpbrk(ran.out, "\033\x9B"));
}
