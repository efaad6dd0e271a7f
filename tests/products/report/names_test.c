// The names of bodies, from the mesh file to the STEP file.
#include "support/conversion.h"

#include <string.h>

static const char *named_box(const char *name, double x) {
    const char *text = text_stl(test_arena(), usual_mesh(solid_moved(solid_box(10, 10, 10), vec3(x, 0, 0))), 9).at;
    return FORMAT("solid %s%s", name, strchr(text, '\n'));
}

static const char *step_of(const char *text, int solids) {
    const Conversion conversion = convert_file(save("file.stl", bytes_of(text)), (Request){0});
    assert_sound(&conversion, solids);
    return replaced(conversion.file.at, "\n", "");
}

TEST(bodies_keep_their_names_though_they_touch_along_a_face) {
    const char *step = step_of(FORMAT("%s%s", named_box("left", 0), named_box("right half ", 10)), 2);
    assert_contains(strstr(step, "PRODUCT('left'"), "PRODUCT('right half'");
}

TEST(a_body_without_a_telling_name_is_called_after_its_file) {
    assert_contains(step_of(named_box("OpenSCAD_Model", 0), 1), "PRODUCT('file'");
}

TEST(no_two_bodies_share_a_name) {
    const char *step = step_of(FORMAT("%s%s%s", named_box("a", 0), named_box("a", 20), named_box("a-1", 40)), 3);
    assert_contains(strstr(strstr(step, "('1','a-1-1'"), "('2','a-2'"), "('3','a-1-2'");
}

TEST(names_stay_text_whatever_they_hold) {
    assert_contains(step_of(named_box("ö'\\", 0), 1), "'\\X2\\00F6\\X0\\\\X2\\0027\\X0\\\\X2\\005C\\X0\\'");
    assert_contains(step_of(named_box("\xF0\x9F\x94\xA9", 0), 1), "'\\X4\\0001F529\\X0\\'");
    assert_null(strstr(step_of(named_box("');#9=EVIL('/* 部品部品部品部品部品部品部品部品", 0), 1), "#9=EVIL"));
}

TEST(an_obj_names_a_body_by_its_object_or_by_a_group_that_covers_it) {
    const char *obj = text_obj(test_arena(), usual_mesh(solid_box(10, 10, 10)), 9).at;
    assert_contains(step_of(FORMAT("o lid\ng red\n%s", obj), 1), "PRODUCT('lid'");
    assert_contains(step_of(FORMAT("g lid\n%s", obj), 1), "PRODUCT('lid'");
    const char *last = strrchr(obj, 'f');
    assert_contains(step_of(FORMAT("g top\n%.*sg side\n%s", (int)(last - obj), obj, last), 1), "PRODUCT('file'");
}
