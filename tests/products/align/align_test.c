#include "support/command.h"
#include "support/parsing.h"
#include "support/recovery.h"

#include <string.h>

static const Request ALIGNED = {.key = "output.align", .value = "true"};
enum { POSES = 4 };

static const Solid *posed(const Solid *solid, int pose) {
    const Solid *turned = solid_turned(solid, vec3(1 + pose, 2 - 3 * pose, 3), 37 + 83 * pose);
    return solid_moved(turned, vec3(7 * pose, -20, 11));
}

static void save_posed(const Solid *solid) { save("part.stl", binary_stl(test_arena(), usual_mesh(posed(solid, 1)))); }

// In every pose the part comes out as it is given here.
static void assert_comes_to_rest(const Solid *solid) {
    for (int pose = 0; pose < POSES; pose++)
        assert_same_faces(recover_mesh(solid, usual_mesh(posed(solid, pose)), ALIGNED), 1e-3);
}

// In every pose it comes out as in the first.
static void assert_one_result(const Solid *solid) {
    const Recovery first = recover_mesh(NULL, usual_mesh(solid), ALIGNED);
    assert_non_null(first.result);
    assert_comes_to_rest(first.result);
}

static Vec3 json_vector(const char *json, const char *path) {
    return vec3(json_number(json, FORMAT("%s.0", path)), json_number(json, FORMAT("%s.1", path)),
                json_number(json, FORMAT("%s.2", path)));
}

static Frame alignment_of(const char *report) {
    Vec3 columns[4];
    for (int i = 0; i < 4; i++)
        columns[i] =
            vec3(json_number(report, FORMAT("alignment.0.%d", i)), json_number(report, FORMAT("alignment.1.%d", i)),
                 json_number(report, FORMAT("alignment.2.%d", i)));
    return (Frame){columns[3], columns[0], columns[1], columns[2]};
}

static void assert_matrix_holds(Triangles mesh, const Recovery *recovery) {
    const Frame motion = alignment_of(recovery->conversion.report);
    for (int i = 0; i < mesh.count; i += 23)
        assert_near(solid_distance(recovery->result, frame_point(&motion, mesh.at[i])), 0, 1e-4);
}

static const Solid *flange(void) {
    const Vec2 outline[] = {{6, 0}, {30, 0}, {30, 5}, {12, 5}, {12, 20}, {6, 20}};
    const Solid *part = solid_revolve(outline, COUNT(outline), 360);
    for (int i = 0; i < 4; i++)
        part = solid_cut(part, solid_turned(rod(3, 5, vec3(22, 0, 0), vec3(0, 0, 1)), vec3(0, 0, 1), 90 * i));
    return part;
}

TEST(a_block_lies_on_its_largest_side_in_the_corner) { assert_comes_to_rest(solid_box(40, 25, 10)); }

TEST(a_flange_stands_about_the_z_axis_with_its_holes_on_x_and_y) { assert_comes_to_rest(flange()); }

TEST(parts_with_equal_sides_come_out_one_way) {
    const Solid *cube = solid_cut(solid_box(20, 20, 20), rod(2, 20, vec3(5, 8, 0), vec3(0, 0, 1)));
    assert_one_result(cube);
    const Solid *pinwheel = solid_moved(solid_box(40, 40, 4), vec3(-20, -20, 0));
    for (int i = 0; i < 4; i++)
        pinwheel = solid_cut(pinwheel, solid_turned(rod(3, 4, vec3(13, 6, 0), vec3(0, 0, 1)), vec3(0, 0, 1), 90 * i));
    assert_one_result(pinwheel);
    assert_one_result(solid_fuse(solid_sphere(10), solid_moved(solid_sphere(6), vec3(0, 0, 11))));
}

TEST(a_turned_part_is_not_spun_about_its_axis) {
    const Frame motion = alignment_of(convert_solid(solid_cone(10, 4, 12), ALIGNED).report);
    assert_near(fabs(motion.x.x), 1, 1e-9);
}

TEST(what_is_parallel_to_an_axis_is_exactly_so) {
    const Solid *part = solid_cut(solid_box(40, 25, 10), rod(3, 25, vec3(10, 0, 5), vec3(0, 1, 0)));
    const char *report = convert_solid(posed(part, 1), ALIGNED).report;
    int on_the_floor = 0;
    for (int f = 0; f < 7; f++) {
        const Vec3 axis = json_vector(report, FORMAT("face_list.%d.axis", f));
        assert_true(fabs(axis.x) + fabs(axis.y) + fabs(axis.z) == 1);
        on_the_floor += axis.z != 0 && json_number(report, FORMAT("face_list.%d.origin.2", f)) == 0;
    }
    assert_int_equal(on_the_floor, 1);
}

TEST(the_matrix_leads_from_the_input_to_the_output) {
    const Triangles mesh = usual_mesh(posed(flange(), 2));
    const Recovery recovery = recover_mesh(NULL, mesh, ALIGNED);
    const char *report = recovery.conversion.report;
    assert_matrix_holds(mesh, &recovery);
    assert_contains(report, ",[0,0,0,1]]");
    assert_null(strstr(convert_triangles(mesh, (Request){0}).report, "alignment"));
}

TEST(instances_stay_in_their_places) {
    Triangles mesh = usual_mesh(posed(solid_box(60, 40, 5), 1));
    const Triangles pin = usual_mesh(solid_cone(3, 2, 8));
    for (int i = 0; i < 2; i++) {
        const Frame place = frame_about(vec3(80 + 20 * i, 0, 0), unit(vec3(i, 1, 2)));
        EACH (corner, pin) PUSH(test_arena(), mesh, frame_point(&place, *corner));
    }
    const Recovery recovery = recover_mesh(NULL, mesh, ALIGNED);
    assert_contains(recovery.conversion.report, "instance_of");
    assert_matrix_holds(mesh, &recovery);
}

TEST(primitives_alone_are_aligned) {
    save_posed(flange());
    const char *primitives = expect_exit(0, "mesh2brep part.stl --align --primitives -").out;
    assert_int_equal(occurrences(primitives, "\"axis\":[0,0,1]") + occurrences(primitives, "\"axis\":[0,0,-1]"), 10);
}

TEST(the_remainder_and_the_openings_move_too) {
    const Frame place = frame_about(vec3(50, 60, 70), unit(vec3(1, 2, 3)));
    Triangles mesh = lumpy_mesh();
    EACH (corner, mesh) *corner = frame_point(&place, *corner);
    save("part.stl", binary_stl(test_arena(), mesh));
    expect_exit(0, "mesh2brep part.stl --align --primitives part.json --remainder rest.stl");
    const Soup rest = parsed(load("rest.stl"));
    double lowest = INFINITY;
    EACH (corner, rest.points) lowest = lesser(lowest, corner->z);
    assert_near(lowest, 0, 1e-4);

    mesh = open_mesh();
    EACH (corner, mesh) *corner = frame_point(&place, *corner);
    const char *report = convert_triangles(mesh, ALIGNED).report;
    assert_near(distance(json_vector(report, "openings.0.low"), vec3(0, 0, 10)), 0, 1e-4);
    assert_near(distance(json_vector(report, "openings.0.high"), vec3(30, 20, 10)), 0, 1e-4);
}

TEST(a_part_without_planes_or_axes_lies_along_its_own_extents) {
    const Solid *egg = solid_stretched(solid_sphere(10), vec3(1, 0.6, 2));
    save_posed(egg);
    const char *report = expect_exit(0, "mesh2brep part.stl --align --set freeform.enabled=false --report -").out;
    const Triangles mesh = usual_mesh(posed(egg, 1));
    const Frame motion = alignment_of(report);
    Box box = box_empty();
    EACH (corner, mesh) box_include(&box, frame_point(&motion, *corner));
    assert_near(norm(box.low), 0, 1e-4);
    assert_near(distance(box.high, vec3(40, 20, 12)), 0, 0.3);
}
