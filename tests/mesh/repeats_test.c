#include "support/command.h"

// No mirror image of it is the same part.
static const Solid *bracket(void) {
    const Solid *drilled = solid_cut(solid_box(30, 20, 10), solid_moved(solid_cylinder(3, 10), vec3(8, 6, 0)));
    return solid_fuse(drilled, solid_moved(solid_cylinder(2, 5), vec3(24, 12, 10)));
}

static void add_copy(Triangles *mesh, Triangles part, Frame place, bool backwards) {
    for (int i = 0; i < part.count; i++) {
        const int corner = backwards ? part.count - 3 - i / 3 * 3 + (i + 1) % 3 : i;
        PUSH(test_arena(), *mesh, frame_point(&place, part.at[corner]));
    }
}

static Frame place(int i) { return frame_about(vec3(100 * i, 7, -3), unit(vec3(i, 1, 2))); }

TEST(copies_are_instances_of_one_product_in_their_own_places) {
    const Triangles part = usual_mesh(bracket());
    Triangles mesh = {0};
    for (int i = 0; i < 3; i++) add_copy(&mesh, part, place(i), i == 2);
    const Conversion three = convert_triangles(mesh, (Request){0});
    assert_sound(&three, 3);
    assert_int_equal(occurrences(three.file.at, "MANIFOLD_SOLID_BREP"), 1);
    assert_int_equal(occurrences(three.file.at, "NEXT_ASSEMBLY_USAGE_OCCURRENCE"), 3);
    assert_int_equal(occurrences(three.report, "\"instance_of\":\"part-1\""), 2);
    assert_near(three.found.volume, 3 * solid_volume(bracket()), 0.1);
    int pins = 0;
    for (int i = 0; i < 3; i++) {
        const Frame frame = place(i);
        EACH (face, three.found.faces)
            pins += face->surface.kind == SURFACE_CYLINDER &&
                    surface_distance(&face->surface, frame_point(&frame, vec3(26, 12, 13))) < 1e-3;
    }
    assert_int_equal(pins, 3);
    expect_exit(0, "mesh2brep part.stl --expect converted && mesh2brep part.stl -o part.igs --verify");
}

TEST(a_mirror_image_and_a_slightly_changed_copy_are_other_parts) {
    const Triangles part = usual_mesh(bracket());
    Triangles mesh = {0};
    Frame mirrored = place(1), stretched = place(2);
    mirrored.x = scale(mirrored.x, -1);
    stretched.z = scale(stretched.z, 1.001);
    add_copy(&mesh, part, place(0), false);
    add_copy(&mesh, part, mirrored, false);
    add_copy(&mesh, part, stretched, false);
    const Conversion three = convert_triangles(mesh, (Request){0});
    assert_sound(&three, 3);
    assert_int_equal(occurrences(three.file.at, "MANIFOLD_SOLID_BREP"), 3);
}

TEST(free_form_copies_and_their_primitives_are_moved_too) {
    Triangles mesh = {0};
    for (int i = 0; i < 2; i++) add_copy(&mesh, lumpy_mesh(), place(i), i == 1);
    const Conversion pair = convert_triangles(mesh, (Request){.format = M2B_BREP});
    assert_sound(&pair, 2);
    const char *json = expect_exit(0, "mesh2brep part.stl --primitives -").out;
    const Vec3 base = vec3(json_number(json, "primitives.1.origin.0"), json_number(json, "primitives.1.origin.1"),
                           json_number(json, "primitives.1.origin.2"));
    assert_near(distance(base, place(1).origin), 0, 0.5);
}
