// Mesh files through the public interface: each format gives the part, and each damage its cause.
#include "support/conversion.h"

TEST(every_format_gives_the_same_part_whatever_the_file_is_called) {
    const Solid *part = solid_cut(solid_cylinder(10, 8), solid_cone(3, 6, 8));
    const Triangles mesh = usual_mesh(part);
    Arena *arena = test_arena();
    const Bytes files[] = {binary_stl(arena, mesh), text_stl(arena, mesh, 9), text_stl(arena, mesh, 6),
                           text_obj(arena, mesh, 17), text_obj(arena, mesh, 7)};
    for (int i = 0; i < COUNT(files); i++) {
        const Conversion conversion = convert_file(save("download", files[i]), (Request){0});
        assert_recovered(&conversion, part, 1);
        assert_near(only_surface(&conversion.found, SURFACE_CYLINDER).radius, 10, 1e-4);
    }
}

static void assert_refused(const char *path, const char *cause) {
    const Conversion conversion = convert_file(path, (Request){0});
    assert_int_equal(conversion.status, M2B_ERROR);
    assert_contains(conversion.error, FORMAT("%s: ", path));
    assert_contains(conversion.error, cause);
    assert_null(conversion.file.at);
}

TEST(what_is_no_mesh_is_called_by_its_name) {
    static const char *const cases[][2] = {
        {"", "empty"},
        {"<!DOCTYPE html>\n<html>Sign in</html>\n", "web page"},
        {"version https://git-lfs.github.com/spec/v1\nsize 5\n", "git lfs pull"},
        {"\x1F\x8B\x08 packed", "gzip -d"},
        {"ISO-10303-21;\nHEADER;\n", "STEP file already"},
        {"a list of parts\n", "not an STL, OBJ, PLY or 3MF"},
        {"solid part\nendsolid part\n", "no triangles"},
        {"v 0 0 0\nv 1 0 0\nv 2 0 0\nf 1 2 3\n", "no volume"},
        {"v 0 0 0\nv 1e-9 0 0\nv 0 1e-9 0\nf 1 2 3\n", "smaller than"},
    };
    for (int i = 0; i < COUNT(cases); i++) assert_refused(save("bad.stl", bytes_of(cases[i][0])), cases[i][1]);
    assert_refused("lost.stl", "cannot open it");
    assert_refused(".", "cannot read it");
}

TEST(a_coordinate_that_is_no_number_is_found) {
    const Triangles mesh = usual_mesh(solid_box(1, 2, 3));
    mesh.at[7].y = NAN;
    assert_refused(save("nan.stl", binary_stl(test_arena(), mesh)), "triangle 3 has a coordinate");
}

TEST(a_very_small_part_gets_a_warning_unless_its_unit_is_given) {
    const Solid *box = solid_box(0.03, 0.02, 0.01);
    assert_contains(convert_solid(box, (Request){0}).report, "metres or inches");
    assert_contains(convert_solid(solid_box(3, 2, 1), (Request){0}).report, "is in inches");
    assert_contains(convert_solid(box, (Request){.key = "input.units", .value = "mm"}).report, "\"warnings\":[]");
    assert_contains(convert_solid(solid_box(30, 20, 10), (Request){0}).report, "\"warnings\":[]");
}
