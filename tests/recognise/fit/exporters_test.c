// The habits of the programs that write meshes.
#include "support/recovery.h"
#include "support/rework.h"

static const Vec3 UP = {0, 0, 1};

// One face of every kind, in no special pose.
static const Solid *bracket(void) {
    const Solid *part = solid_fillet_near(solid_box(40, 24, 6), vec3(0, 0, 3), 4);
    part = solid_fillet_near(solid_fuse(part, rod(6, 16, vec3(26, 12, 0), UP)), vec3(32, 12, 6), 2);
    part = solid_chamfer_near(solid_cut(part, rod(2.5, 16, vec3(26, 12, 0), UP)), vec3(28.5, 12, 16), 1);
    return solid_turned(solid_cut(part, solid_moved(solid_sphere(4), vec3(9, 12, 7))), vec3(3, 1, 2), 35);
}

TEST(coordinates_may_be_rounded_to_a_micrometre) {
    const Solid *part = bracket();
    assert_same_faces(recover_mesh(part, on_grid(usual_mesh(part), 1e-3), (Request){0}), 5e-3);
}

TEST(coordinates_may_have_six_digits) {
    const Solid *part = solid_moved(bracket(), vec3(90, 90, 0));
    assert_same_faces(recover_file(part, text_stl(test_arena(), usual_mesh(part), 6), (Request){0}), 5e-3);
}

TEST(a_part_may_lie_far_from_the_origin) {
    const Solid *part = solid_moved(bracket(), vec3(5000, -3000, 800));
    assert_same_faces(recover(part), 5e-3);
}

TEST(many_digits_keep_a_part_exact_a_kilometre_away) {
    const Solid *part = solid_moved(bracket(), vec3(1e6, -3e5, 800));
    assert_same_faces(recover_file(part, text_obj(test_arena(), usual_mesh(part), 17), (Request){0}), 1e-4);
}

// An exporter puts them on its own approximation of the curve in which two faces meet.
TEST(vertices_on_a_border_may_be_off_their_surfaces) {
    const Solid *part = solid_cut(solid_cylinder(8, 24), rod(3, 30, vec3(1, -15, 12), vec3(0, 1, 0)));
    const Triangles mesh = usual_mesh(part);
    EACH (p, mesh)
        if (fabs(hypot(p->x - 1, p->z - 12) - 3) < 1e-3)
            *p = add_scaled(*p, vec3(sin(3 * p->z), cos(2 * p->x), sin(5 * p->x)), 4e-4);
    assert_same_faces(recover_mesh(part, mesh, (Request){0}), 2e-3);
}

TEST(triangles_may_be_very_uneven) {
    const Solid *shaft = solid_fillet_near(solid_cylinder(4, 600), vec3(4, 0, 600), 0.3);
    assert_same_faces(recover(solid_cut(shaft, rod(0.4, 10, vec3(0, -5, 20), vec3(0, 1, 0)))), 2e-3);
}

TEST(slivers_leave_no_faces) {
    const Solid *part = bracket();
    const Triangles whole = usual_mesh(part);
    Triangles mesh = {0};
    for (const Vec3 *c = whole.at; c < whole.at + whole.count; c += 3) {
        const bool flat = norm(cross(sub(c[1], c[0]), sub(c[2], c[0]))) > 40; // only the planes have such large ones
        const Vec3 beside_edge = mix(mix(c[0], c[1], 0.4), c[2], 2e-6);
        for (int k = 0; k < (flat ? 9 : 3); k++)
            PUSH(test_arena(), mesh, flat && k % 3 == 2 ? beside_edge : c[(k / 3 + k % 3) % 3]);
    }
    assert_true(mesh.count > whole.count);
    assert_same_faces(recover_mesh(part, mesh, (Request){0}), 1e-4);
}

// OpenSCAD makes polyhedra first and cuts them afterwards, so that the vertices along a cut lie on chords.
typedef const Solid *Script(int sides);

// 0 sides is a true circle.
static const Solid *turned(const Vec2 *corners, int count, int sides) {
    return sides ? polygonal_revolve(corners, count, sides) : solid_revolve(corners, count, 360);
}

static const Solid *cylinder(double radius, double height, int sides) {
    return sides ? polygonal_bar(radius, sides, height) : solid_cylinder(radius, height);
}

// OpenSCAD's has no vertex at its poles, but a flat cap.
static const Solid *sphere(double radius, int sides) {
    if (!sides) return solid_sphere(radius);
    const int rings = sides / 2;
    Vec2 *outline = NEW(test_arena(), Vec2, rings + 2);
    for (int i = 0; i < rings; i++)
        outline[i + 1] = (Vec2){radius * sin((i + 0.5) * PI / rings), -radius * cos((i + 0.5) * PI / rings)};
    outline[0].v = outline[1].v;
    outline[rings + 1].v = outline[rings].v;
    return polygonal_revolve(outline, rings + 2, sides);
}

static void assert_script_recovered(Script *script, int sides) {
    assert_same_faces(recover_file(script(0), text_stl(test_arena(), usual_mesh(script(sides)), 6), (Request){0}),
                      2e-3);
}

static const Solid *shaft_with_flat(int sides) {
    return solid_cut(cylinder(5, 20, sides), solid_moved(solid_box(5, 20, 20), vec3(3.7, -10, 12)));
}

TEST(openscad_cuts_a_flat_through_the_middle_of_facets) { assert_script_recovered(shaft_with_flat, 30); }

static const Solid *collar(int sides) {
    const Solid *ring = solid_cut(cylinder(9, 10, sides), cylinder(5, 10, sides));
    return solid_cut(ring, placed(cylinder(1.6, 12, sides), vec3(0, 0, 5), vec3(-3, 1, 0)));
}

TEST(openscad_leaves_a_cross_bore_no_true_vertex) { assert_script_recovered(collar, 24); }

static const Solid *countersunk_slope(int sides) {
    const Vec2 drill[] = {{0, -10}, {2, -10}, {2, -3}, {7, 2}, {0, 2}};
    const Solid *plate = solid_turned(solid_moved(solid_box(30, 20, 7), vec3(-15, -10, -7)), vec3(1, 2, 0), 8);
    return solid_cut(plate, turned(drill, COUNT(drill), sides));
}

TEST(openscad_cuts_a_countersink_aslant) { assert_script_recovered(countersunk_slope, 32); }

static const Solid *bead(int sides) {
    return solid_cut(sphere(8, sides), solid_moved(cylinder(3, 20, sides), vec3(0, 0, -10)));
}

TEST(openscad_bores_a_sphere_between_its_rings) { assert_script_recovered(bead, 20); }

static const Solid *rod_of_two_polygons(int sides) {
    return solid_fuse(cylinder(4, 6, sides), solid_moved(cylinder(4, 9, sides * 3 / 2), vec3(0, 0, 6)));
}

TEST(openscad_leaves_ledges_between_two_polygons_of_one_circle) { assert_script_recovered(rod_of_two_polygons, 20); }

TEST(a_given_tolerance_serves_vertices_that_are_less_exact_than_their_digits) {
    const Solid *part = solid_cut(solid_cylinder(9, 12), solid_cylinder(4, 12));
    const Triangles mesh = usual_mesh(part);
    EACH (p, mesh)
        *p = add_scaled(*p, vec3(sin(31 * p->y + p->z), sin(47 * p->x + p->z), sin(59 * p->x + 23 * p->y)), 3e-3);
    assert_same_faces(recover_mesh(part, mesh, (Request){.key = "input.tolerance", .value = "0.01"}), 0.01);
}

static const Solid *die(int sides) {
    return solid_common(sphere(13.5, sides), solid_moved(solid_box(20, 20, 20), vec3(-10, -10, -10)));
}

TEST(openscad_cuts_a_sphere_down_to_its_corners) { assert_script_recovered(die, 32); }

static const Solid *fluted_knob(int sides) {
    const Solid *knob = cylinder(12, 8, 2 * sides);
    for (int i = 0; i < 9; i++)
        knob = solid_cut(knob, solid_turned(solid_moved(cylinder(3, 10, sides), vec3(13, 0, -1)), UP, 40 * i));
    return knob;
}

TEST(the_lands_between_flutes_are_one_cylinder) { assert_script_recovered(fluted_knob, 20); }

TEST(subdividing_changes_no_face) {
    const Solid *part = collar(0);
    assert_same_faces(recover_mesh(part, subdivided(usual_mesh(collar(24))), (Request){0}), 2e-3);
}
