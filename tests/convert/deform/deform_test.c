#include "support/command.h"

typedef Vec3 Move(Vec3 point);

static Vec3 at_rest(Vec3 p) { return p; }

static Vec3 turned(Vec3 p) {
    const Frame pose = frame_about(vec3(7, -20, 3), unit(vec3(1, 2, 3)));
    return frame_point(&pose, p);
}

// A shear that grows with the height above z = 10. It keeps every volume, and every level plane flat.
static Vec3 bent(Vec3 p) { return vec3(p.x + 2e-4 * pow(greater(p.z - 10, 0), 3), p.y, p.z); }
// This one leaves no face as it was.
static Vec3 warped(Vec3 p) { return vec3(p.x + 0.004 * p.z * p.z, p.y, p.z + 0.005 * p.y * p.y); }
static Vec3 mirrored(Vec3 p) { return vec3(-p.x, p.y, p.z); }

static void add_quadrangle(Triangles *mesh, Vec3 a, Vec3 b, Vec3 c, Vec3 d) {
    const Vec3 corners[] = {a, b, c, a, c, d};
    for (const Vec3 *t = corners; t < corners + 6; t += 3)
        for (int i = 0; i < 3 && distance(t[0], t[1]) * distance(t[1], t[2]) * distance(t[2], t[0]) > 0; i++)
            PUSH(test_arena(), *mesh, t[i]);
}

static Vec3 around(Vec2 at, int side, int sides) {
    const double angle = TURN * (side % sides) / sides;
    return at.u == 0 ? vec3(0, 0, at.v) : vec3(at.u * cos(angle), at.u * sin(angle), at.v);
}

static Vec2 between(Vec2 a, Vec2 b, int step, int steps) {
    return step == steps ? b : (Vec2){a.u + (b.u - a.u) * step / steps, a.v + (b.v - a.v) * step / steps};
}

// Turns an outline about the z axis, with each of its lines cut into steps.
static Triangles lathe(const Vec2 *outline, int count, int steps, int sides) {
    Triangles mesh = {0};
    for (int i = 0; i < (count - 1) * steps; i++) {
        const Vec2 *line = outline + i / steps;
        const Vec2 a = between(line[0], line[1], i % steps, steps), b = between(line[0], line[1], i % steps + 1, steps);
        for (int s = 0; s < sides; s++)
            add_quadrangle(&mesh, around(a, s, sides), around(a, s + 1, sides), around(b, s + 1, sides),
                           around(b, s, sides));
    }
    return mesh;
}

static const Vec2 TUBE[] = {{5, 0}, {8, 0}, {8, 40}, {5, 40}, {5, 0}};
static const double TUBE_VOLUME = PI * (64 - 25) * 40;

static Triangles tube(int sides) { return lathe(TUBE, COUNT(TUBE), 8, sides); }
static const Solid *tube_solid(void) { return solid_revolve(TUBE, 4, 360); }

// A sphere if the ring is 0.
static Triangles round_mesh(double ring, double radius) {
    enum { STEPS = 16 };
    Vec2 outline[STEPS + 1];
    for (int i = 0; i < STEPS; i++) {
        const double angle = (ring > 0 ? TURN : PI) * i / STEPS;
        outline[i] = (Vec2){ring + radius * sin(angle), -radius * cos(angle)};
    }
    outline[STEPS] = (Vec2){ring, ring > 0 ? -radius : radius};
    return lathe(outline, STEPS + 1, 1, 24);
}

static void save_mesh(const char *path, Triangles mesh, Move *move) {
    mesh.at = COPY(test_arena(), mesh.at, mesh.count);
    EACH (corner, mesh) *corner = move(*corner);
    save(path, text_obj(test_arena(), mesh, 9));
}

static void save_case(Triangles mesh, const Solid *solid, Move *move) {
    save_mesh("before.obj", mesh, at_rest);
    save_mesh("after.obj", mesh, move);
    solid_save(solid, "before.step");
}

#define WITH_MESH "mesh2brep after.obj -o after.step --report report.json --undeformed before.obj"
#define WITH_STEP WITH_MESH " --undeformed before.step"

static ReadBack converted(const char *line, int faces, double volume) {
    expect_exit(0, line);
    const ReadBack found = read_cad("after.step", M2B_STEP);
    assert_true(found.valid && found.closed);
    assert_int_equal(found.faces.count, faces);
    assert_near(json_number(load("report.json").at, "volume"), volume, 1e-4 * volume);
    return found;
}

TEST(a_bent_tube_keeps_its_faces_and_its_flat_ends) {
    save_case(tube(32), tube_solid(), bent);
    const ReadBack found = converted(WITH_MESH, 4, TUBE_VOLUME);
    assert_int_equal(faces_of(&found, SURFACE_PLANE), 2);
    assert_int_equal(found.curves[CURVE_CIRCLE], 4);
}

TEST(a_coarse_mesh_leaves_no_facets) {
    save_case(tube(6), tube_solid(), warped);
    expect_exit(0, WITH_STEP);
    const Solid *result = solid_load("after.step");
    assert_int_equal(solid_face_count(result), 4);
    // Half way between the nodes, where the mesh is a millimetre inside the tube.
    for (int side = 1; side < 12; side += 2)
        assert_near(solid_distance(result, warped(around((Vec2){8, 22.5}, side, 12))), 0, 0.05);
}

TEST(a_part_that_only_moved_stays_analytic) {
    save_case(tube(8), tube_solid(), turned);
    const ReadBack found = converted(WITH_STEP, 4, TUBE_VOLUME);
    assert_int_equal(faces_with_radius(&found, SURFACE_CYLINDER, 5, 1e-9), 1);
    assert_int_equal(faces_with_radius(&found, SURFACE_CYLINDER, 8, 1e-9), 1);
    assert_near(solid_distance(solid_load("after.step"), turned(vec3(0, 6, 40))), 0, 1e-6);
}

static Vec3 flattened(Vec3 p) { return vec3(1.5 * p.x, p.y, p.z); }

TEST(a_spline_face_that_only_moved_keeps_its_shape) {
    Triangles mesh = tube(16);
    EACH (corner, mesh) *corner = flattened(*corner);
    save_case(mesh, solid_stretched(tube_solid(), vec3(1.5, 1, 1)), turned);
    converted(WITH_STEP, 4, 1.5 * TUBE_VOLUME);
}

TEST(a_sphere_stays_closed_at_its_poles) {
    save_case(round_mesh(0, 10), solid_sphere(10), warped);
    converted(WITH_STEP, 1, 4 * PI / 3 * 1000);
}

TEST(a_torus_stays_closed_at_both_seams) {
    save_case(round_mesh(12, 4), solid_torus(12, 4), warped);
    converted(WITH_STEP, 1, 2 * PI * PI * 12 * 16);
}

TEST(a_cone_keeps_its_apex) {
    static const Vec2 cone[] = {{0, 0}, {9, 0}, {0, 20}};
    save_case(lathe(cone, COUNT(cone), 6, 16), solid_cone(9, 0, 20), warped);
    converted(WITH_STEP, 2, PI * 81 * 20 / 3);
}

TEST(a_cavity_stays_one) {
    Triangles mesh = round_mesh(0, 4);
    const Triangles skin = round_mesh(0, 10);
    EACH (corner, skin) PUSH(test_arena(), mesh, *corner);
    save_case(mesh, solid_cut(solid_sphere(10), solid_sphere(4)), warped);
    assert_int_equal(converted(WITH_STEP, 2, 4 * PI / 3 * (1000 - 64)).solids, 1);
}

TEST(without_a_reference_it_is_free_form) {
    save_mesh("after.obj", tube(32), bent);
    Conversion conversion = convert_file("after.obj", (Request){0});
    assert_sound(&conversion, 1);
    assert_near(conversion.found.volume, TUBE_VOLUME, 0.01 * TUBE_VOLUME);
    assert_near(json_number(conversion.report, "facet_area_fraction"), 0, 0.01);
}

static void assert_refused(int code, const char *line, const char *reason) {
    assert_contains(expect_exit(code, line).err, reason);
    assert_false(exists("after.step"));
}

TEST(another_mesh_is_refused) {
    Triangles mesh = tube(8);
    save_case(mesh, tube_solid(), bent);
    save_mesh("before.obj", tube(9), at_rest);
    assert_refused(1, WITH_MESH, "before.obj: it has 576 triangles, and the deformed mesh has 512");
    mesh.at[300] = mesh.at[0];
    save_mesh("before.obj", mesh, at_rest);
    assert_refused(1, WITH_MESH, "triangle 101 joins other nodes");
    mesh.at[300] = vec3(1, 2, 3);
    save_mesh("before.obj", mesh, at_rest);
    assert_refused(1, WITH_MESH, "it has 257 nodes, and the deformed mesh has 256");
}

TEST(another_step_file_is_refused) {
    save_case(tube(8), solid_cut(solid_cylinder(8, 40), solid_cylinder(4.9, 40)), bent);
    assert_refused(1, WITH_STEP, "before.step: 56 of the 256 nodes of before.obj lie on none of its faces");
    solid_save(solid_cut(tube_solid(), solid_moved(solid_box(0.5, 0.5, 2), vec3(5.5, 2.5, -1))), "before.step");
    assert_refused(1, WITH_STEP, "the mesh does not cover its face");
    solid_save(solid_group(tube_solid(), solid_sphere(1)), "before.step");
    assert_refused(1, WITH_STEP, "the number of its bodies and cavities is 2");
}

TEST(a_mirror_image_is_refused) {
    save_case(tube(16), tube_solid(), mirrored);
    assert_refused(1, WITH_STEP, "inside out");
}

TEST(exactly_one_mesh_must_be_given) {
    save_case(tube(8), tube_solid(), bent);
    assert_refused(2, "mesh2brep after.obj --undeformed before.step", "with the undeformed mesh");
    assert_refused(2, WITH_MESH " --undeformed before.obj", "is a mesh too");
    assert_refused(1, "mesh2brep after.obj --undeformed lost.obj", "--undeformed lost.obj");
}
