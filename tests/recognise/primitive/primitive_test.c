#include "support/command.h"
#include "support/parsing.h"
#include "support/pipes.h"

#include <string.h>

static Frame upright(Vec3 origin) { return frame_about(origin, vec3(0, 0, 1)); }

static const char *primitives_of(Triangles mesh) {
    save("part.stl", binary_stl(test_arena(), mesh));
    return expect_exit(0, "mesh2brep part.stl --primitives - --remainder rest.stl").out;
}

// The line of the only primitive that holds these words.
static const char *only(const char *json, const char *words) {
    const char *at = strstr(json, words);
    assert_non_null(at);
    assert_null(strstr(at + 1, words));
    while (at[-1] != '\n') at--;
    return FORMAT("%.*s", (int)strcspn(at, "}") + 1, at);
}

static Vec3 json_vector(const char *json, const char *key) {
    return vec3(json_number(json, FORMAT("%s.0", key)), json_number(json, FORMAT("%s.1", key)),
                json_number(json, FORMAT("%s.2", key)));
}

static Triangles pipe_run(void) {
    Triangles mesh = {0};
    Pipe pipe = pipe_start(test_arena(), &mesh, upright(vec3(0, 0, 0)), 30, 6);
    pipe_reducer(&pipe, 60, 20, 10);
    pipe_mitre(&pipe, 440, 90);
    pipe_straight(&pipe, 290);
    pipe_elbow(&pipe, 60, 45, 3);
    pipe_reducer(&pipe, 40, 10, 0);
    pipe_dome(&pipe, 3);
    return mesh;
}

TEST(fittings_come_with_their_extents_and_without_a_cad_file) {
    const char *json = primitives_of(pipe_run());
    assert_string_equal(listing(), "part.stl rest.stl ");
    assert_near(json_number(json, "recovered_triangles"), json_number(json, "triangles"), 0);
    assert_int_equal(load("rest.stl").size, 84);
    const char *eccentric = only(json, "\"eccentric_cone\""), *mitred = only(json, "end_normal");
    assert_near(distance(json_vector(eccentric, "end_origin"), vec3(10, 0, 60)), 0, 1e-3);
    assert_near(json_number(eccentric, "radius") - json_number(eccentric, "end_radius"), 10, 1e-3);
    assert_near(json_number(mitred, "length"), 440, 1e-3);
    assert_near(distance(json_vector(mitred, "end_normal"), unit(vec3(1, 0, 1))), 0, 1e-5);
    const char *elbow = only(json, "\"torus\""), *reducer = only(json, "\"cone\""), *dome = only(json, "\"sphere\"");
    assert_near(json_number(elbow, "sweep"), 45, 1e-3);
    assert_near(json_number(elbow, "minor_radius"), 20, 1e-3);
    const Vec3 start = add_scaled(json_vector(elbow, "origin"), json_vector(elbow, "x_axis"), 60);
    assert_near(distance(start, vec3(300, 0, 500)), 0, 1e-3);
    assert_near(json_number(reducer, "half_angle"), -atan(0.25) / DEGREE, 1e-3);
    assert_near(json_number(dome, "latitudes.1") - json_number(dome, "latitudes.0"), 90, 1e-2);
}

TEST(the_sides_of_a_box_are_rectangles) {
    Triangles mesh = {0};
    add_box(test_arena(), &mesh, frame_about(vec3(5, 6, 7), unit(vec3(1, 2, 3))), vec3(20, 30, 40));
    const char *json = primitives_of(mesh);
    double area = 0;
    for (int i = 0; i < 6; i++)
        area +=
            json_number(json, FORMAT("primitives.%d.size.0", i)) * json_number(json, FORMAT("primitives.%d.size.1", i));
    assert_near(area, 2 * (20 * 30 + 30 * 40 + 40 * 20), 0.01);
}

TEST(the_faces_of_any_part_are_bounded) {
    const char *json = primitives_of(usual_mesh(solid_fillet_near(solid_box(30, 20, 10), vec3(15, 0, 0), 4)));
    const char *fillet = only(json, "\"cylinder\"");
    assert_near(json_number(fillet, "sweep"), 90, 1e-3);
    assert_near(json_number(fillet, "length"), 30, 1e-4);
    json = primitives_of(usual_mesh(solid_fillet_near(solid_cylinder(10, 8), vec3(10, 0, 8), 2)));
    const char *rim = only(json, "\"torus\"");
    assert_near(json_number(rim, "sweep"), 360, 0);
    assert_near(json_number(rim, "latitudes.1") - json_number(rim, "latitudes.0"), 90, 1e-2);
}

TEST(the_remainder_holds_just_the_other_triangles) {
    Triangles mesh = pipe_run();
    const Triangles lump = lumpy_mesh();
    EACH (corner, lump) PUSH(test_arena(), mesh, add(*corner, vec3(-100, 0, 0)));
    const char *json = primitives_of(mesh);
    const Soup rest = parsed(load("rest.stl"));
    assert_int_equal(rest.corners.count + 3 * (int)json_number(json, "recovered_triangles"), mesh.count);
    assert_true(rest.corners.count > lump.count / 2);
    EACH (point, rest.points) assert_true(point->x < -80);
    assert_contains(expect_exit(3, "mesh2brep part.stl --primitives - --strict").err, "no primitive replaces");
}

TEST(a_cad_file_may_be_asked_for_too_and_changes_no_primitive) {
    const char *alone = primitives_of(pipe_run());
    assert_string_equal(expect_exit(0, "mesh2brep part.stl --primitives - -o part.step --allow-open").out, alone);
    assert_int_equal(read_cad("part.step", M2B_STEP).faces.count, 6);
    assert_contains(expect_exit(2, "mesh2brep part.stl --remainder part.stl").err, "the remainder of");
}

TEST(the_manual_names_every_key) {
    const char *manual = load(source_path("docs/plants.md")).at;
    Triangles mesh = pipe_run();
    add_box(test_arena(), &mesh, upright(vec3(500, 0, 0)), vec3(20, 30, 40));
    for (const char *json = primitives_of(mesh), *end; (end = strstr(json, "\":")); json = end + 2) {
        const char *key = end;
        while (key[-1] != '"') key--;
        assert_contains(manual, FORMAT("`%.*s`", (int)(end - key), key));
    }
}
