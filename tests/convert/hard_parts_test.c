#include "support/command.h"
#include "support/hard_parts.h"
#include "support/recovery.h"
#include "support/scanner.h"

#include <string.h>

static Triangles made(void (*make)(Arena *, Triangles *, int), int size) {
    Triangles mesh = {0};
    make(test_arena(), &mesh, size);
    return mesh;
}

static const char *report_of(Triangles mesh, const char *options) {
    save("part.stl", binary_stl(test_arena(), mesh));
    return shell(FORMAT("mesh2brep part.stl --report - %s", options)).out;
}

TEST(many_cavities_are_those_of_one_solid) {
    const Conversion block = convert_triangles(made(make_cavities, 300), (Request){0});
    assert_sound(&block, 1);
    assert_near(block.found.volume, 80 * 80 * 80 - 300, 1e-3);
}

TEST(a_star_keeps_each_side) {
    enum { POINTS = 150 };
    const Conversion star = convert_triangles(made(make_star, POINTS), (Request){0});
    assert_sound(&star, 1);
    assert_int_equal(faces_of(&star.found, SURFACE_PLANE), 2 * POINTS + 2);
    assert_near(star.found.volume, 5 * POINTS * 50 * 45 * sin(PI / POINTS), 0.1);
}

TEST(a_relief_and_a_lattice_stay_as_facets_and_the_verdict_says_why) {
    const Triangles meshes[] = {made(make_relief, 12000), made(make_lattice, 50000)};
    for (int i = 0; i < COUNT(meshes); i++) {
        const char *report = report_of(meshes[i], "");
        assert_contains(report, "\"shapeless\"");
        assert_near(json_number(report, "faces.freeform"), 0, 0);
        assert_true(json_number(report, "faces.facet") > meshes[i].count / 6.0);
    }
}

TEST(a_plate_with_many_countersunk_holes_is_no_lattice) {
    const Solid *plate = solid_box(60, 60, 3);
    const Vec2 outline[] = {{0, 0}, {2.5, 0}, {2, 0.5}, {2, 2.5}, {2.5, 3}, {0, 3}};
    const Solid *hole = solid_revolve(outline, COUNT(outline), 360);
    for (int x = 9; x < 60; x += 14)
        for (int y = 9; y < 60; y += 14) plate = solid_cut(plate, solid_moved(hole, vec3(x, y, 0)));
    assert_same_faces(recover(plate), 1e-4);
}

TEST(a_relief_is_searched_on_request) {
    const char *report = report_of(made(make_relief, 12000), "--set limits.skip_shapeless=false --time-limit 1");
    assert_true(json_number(report, "faces.facet") > 0);
    assert_null(strstr(report, "\"shapeless\""));
}

TEST(a_vast_relief_is_refused_with_the_way_out) {
    save("part.stl", binary_stl(test_arena(), made(make_relief, 510000)));
    const char *message = expect_exit(1, "mesh2brep part.stl").err;
    assert_contains(message, "part.stl: a relief or a lattice has no design");
    assert_contains(message, "--faceted");
    assert_false(exists("part.step"));
}

static Triangles noisy_plate(void) {
    return scan_shape(test_arena(), bored_plate, vec3(20, 12, 5), (Scanner){0.5, 0.05, 2});
}

TEST(the_noise_of_a_scan_is_no_relief) {
    assert_near(json_number(report_of(noisy_plate(), ""), "faces.cylinder"), 1, 0);
}

TEST(a_scan_that_runs_out_of_time_is_a_solid_of_facets) {
    const char *report = report_of(noisy_plate(), "--time-limit 0.001");
    assert_contains(report, "time limit");
    assert_contains(report, "\"verdict\":\"approximated\"");
    assert_true(json_number(report, "faces.facet") > 0);
}

// The loader tells of each library that it maps.
TEST(opencascade_is_loaded_only_when_it_is_used) {
    save_plate("part.stl");
    assert_null(strstr(expect_exit(0, "LD_DEBUG=files mesh2brep part.stl").err, "libTKernel"));
    assert_contains(expect_exit(0, "LD_DEBUG=files mesh2brep part.stl --verify").err, "libTKernel");
}

TEST(a_history_that_runs_out_of_time_says_so_and_the_solid_is_written) {
    save_plate("part.stl");
    assert_contains(expect_exit(0, "mesh2brep part.stl --history part.json --time-limit 0.0001").err,
                    "within the time limit, so the history imports them");
    assert_true(exists("part.step"));
}
