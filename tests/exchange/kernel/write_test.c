// Each format, written and read back.
#include "model/gaps.h"
#include "support/command.h"

#include <string.h>

static const M2bFormat FORMATS[] = {M2B_STEP, M2B_IGES, M2B_BREP};
static const double MM = 1e-4;

// A foot, a cone of 45 degrees, a neck and a ball; the foot's lower rim is rounded.
static const Solid *every_surface(void) {
    const Vec2 outline[] = {{0, 0}, {12, 0}, {12, 6}, {4, 14}, {4, 26}, {0, 26}};
    const Solid *stem = solid_fillet_near(solid_revolve(outline, 6, 360), vec3(12, 0, 0), 2);
    return solid_fuse(stem, solid_moved(solid_sphere(7), vec3(0, 0, 26)));
}

static Conversion with_true_dimensions(Request request) {
    const Solid *part = every_surface();
    const Conversion conversion = convert_solid(part, request);
    const ReadBack *found = &conversion.found;
    assert_recovered(&conversion, part, 1);
    assert_int_equal(faces_with_radius(found, SURFACE_CYLINDER, 12, MM), 1);
    assert_int_equal(faces_with_radius(found, SURFACE_CYLINDER, 4, MM), 1);
    assert_near(only_surface(found, SURFACE_SPHERE).radius, 7, MM);
    assert_near(only_surface(found, SURFACE_TORUS).radius, 10, MM);
    assert_near(only_surface(found, SURFACE_TORUS).tube, 2, MM);
    assert_near(fabs(only_surface(found, SURFACE_CONE).angle) / DEGREE, 45, 1e-3);
    return conversion;
}

TEST(step_is_ap214_by_default) { assert_contains(with_true_dimensions((Request){0}).file.at, "AUTOMOTIVE_DESIGN"); }

TEST(step_can_be_ap203) {
    const Request request = {.key = "output.step_schema", .value = "AP203"};
    assert_contains(with_true_dimensions(request).file.at, "CONFIG_CONTROL_DESIGN");
}

TEST(step_can_be_ap242) {
    const Request request = {.key = "output.step_schema", .value = "AP242"};
    assert_contains(with_true_dimensions(request).file.at, "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING");
}

TEST(iges_holds_a_manifold_solid) {
    assert_contains(with_true_dimensions((Request){.format = M2B_IGES}).file.at, "\n186,");
}

TEST(iges_keeps_a_whole_ellipse_that_begins_off_its_axes) {
    const Solid *bore = solid_moved(solid_turned(solid_cylinder(3, 40), vec3(1, 0, 0), 45), vec3(15, 30, -10));
    for (int turn = 0; turn < 90; turn += 30) {
        const Solid *part = solid_turned(solid_cut(solid_box(30, 30, 8), bore), vec3(1, 1, 1), turn);
        const Conversion plate = convert_solid(part, (Request){.format = M2B_IGES});
        assert_recovered(&plate, part, 1);
        assert_near(plate.found.gap, 0, MM);
    }
}

// A spline face over the unit square of its parameters, whose four straight edges run through these corners.
static Model spline_face(const Vec2 corners[4]) {
    enum { SIDES = 4 };
    static double knots[] = {0, 0, 1, 1};
    static Vec3 square[] = {{0, 0, 0}, {0, 10, 0}, {10, 0, 0}, {10, 10, 0}};
    static const Sheet sheet = {{1, 2, knots}, {1, 2, knots}, .poles = square};
    Model model = {.name = "face"};
    Shell shell = {.cavity_of = -1};
    Face face = {.surface = {SURFACE_SPLINE, WORLD, .sheet = &sheet}};
    Wire wire = {0};
    for (int i = 0; i < SIDES; i++) {
        const int next = (i + 1) % SIDES;
        const Vec3 ends[] = {{corners[i].u, corners[i].v, 0}, {corners[next].u, corners[next].v, 0}};
        const Vec3 from = scale(ends[0], 10), to = scale(ends[1], 10);
        const double range[] = {0, distance(from, to)};
        PUSH(test_arena(), shell.vertices, (Vertex){.point = from});
        PUSH(test_arena(), shell.edges, (Edge){curve_line(from, unit(sub(to, from))), 0, range[1], i, .end = next});
        PUSH(test_arena(), wire, (Coedge){i, true, spline_interpolate(test_arena(), range, ends, 2)});
    }
    PUSH(test_arena(), face.wires, wire);
    PUSH(test_arena(), shell.faces, face);
    PUSH(test_arena(), model.shells, shell);
    return model;
}

static Conversion as_brep(const Model *model) {
    const OutputConfig config = config_default().output;
    Conversion conversion = {0};
    measure_gaps(model->shells.at, 0);
    assert_int_equal(write_cad(test_run(), model, FORMAT_BREP, &config, &conversion.file), STATUS_OK);
    assert_int_equal(kernel_read(test_run(), conversion.file, FORMAT_BREP, &conversion.found), STATUS_OK);
    return conversion;
}

TEST(pcurves_that_overshoot_a_corner_are_given_one_end) {
    const Model model = spline_face((const Vec2[]){{0.125, 0.125}, {0.75, 0.125}, {0.75, 0.875}, {0.125, 0.875}});
    const Coedge *uses = model.shells.at[0].faces.at[0].wires.at[0].at;
    uses[0].pcurve.poles[1].x += 1.0 / 128;
    uses[1].pcurve.poles[0].y -= 1.0 / 128;
    const Conversion brep = as_brep(&model);
    assert_int_equal(occurrences(brep.file.at, "0.75390625 0.12109375"), 2);
    assert_true(brep.found.valid);
    assert_int_equal(brep.found.untessellated, 0);
}

TEST(reading_finds_a_face_that_cannot_be_tessellated) {
    const Model bow_tie = spline_face((const Vec2[]){{0.1, 0.1}, {0.9, 0.8}, {0.9, 0.2}, {0.1, 0.9}});
    assert_int_equal(as_brep(&bow_tie).found.untessellated, 1);
}

TEST(brep_holds_the_same_surfaces) {
    assert_contains(with_true_dimensions((Request){.format = M2B_BREP}).file.at, "CASCADE Topology");
}

TEST(a_file_in_inches_has_the_same_size) {
    const Request step = {.key = "output.units", .value = "in"}, iges = {M2B_IGES, 0, step.key, step.value};
    assert_contains(with_true_dimensions(step).file.at, "'INCH'");
    assert_contains(with_true_dimensions(iges).file.at, "HIN");
    assert_contains(with_true_dimensions((Request){0}).file.at, ".MILLI.,.METRE.");
}

TEST(a_cavity_is_an_inner_shell_of_one_solid) {
    const Solid *part = solid_cut(solid_box(30, 20, 10), solid_moved(solid_cylinder(4, 6), vec3(15, 10, 2)));
    for (int i = 0; i < COUNT(FORMATS); i++) {
        const Conversion conversion = convert_solid(part, (Request){.format = FORMATS[i]});
        assert_recovered(&conversion, part, 1);
        assert_near(conversion.found.volume, 6000 - PI * 16 * 6, 0.01);
    }
}

TEST(several_bodies_give_several_solids) {
    const Solid *part = solid_group(solid_box(10, 10, 10), solid_moved(solid_cylinder(4, 6), vec3(25, 0, 0)));
    for (int i = 0; i < COUNT(FORMATS); i++) {
        const Conversion conversion = convert_solid(part, (Request){.format = FORMATS[i]});
        assert_recovered(&conversion, part, 2);
    }
}

TEST(an_open_mesh_gives_a_valid_shell_and_no_solid) {
    for (int i = 0; i < COUNT(FORMATS); i++) {
        const Conversion tray = convert_triangles(open_mesh(), (Request){.format = FORMATS[i]});
        assert_int_equal(tray.status, M2B_UNMET);
        assert_true(tray.found.valid);
        assert_false(tray.found.closed);
        assert_int_equal(tray.found.solids, 0);
        assert_int_equal(faces_of(&tray.found, SURFACE_PLANE), 5);
    }
}

TEST(a_later_job_of_one_process_writes_the_same_bytes) {
    const Triangles mesh = usual_mesh(every_surface());
    for (int i = 0; i < COUNT(FORMATS); i++) {
        const Request request = {.format = FORMATS[i]};
        const Conversion first = convert_triangles(mesh, request), second = convert_triangles(mesh, request);
        assert_sound(&first, 1);
        assert_true(same_bytes(first.file, second.file));
        assert_string_equal(first.report, second.report);
    }
}

static void assert_facets_marked(const Conversion *conversion) {
    const int facets = (int)json_number(conversion->report, "faces.facet");
    const char *step = replaced(replaced(conversion->file.at, "\n", ""), " ", "");
    assert_true(facets > 0);
    assert_int_equal(occurrences(step, "FACE('facet:"), facets);
    assert_int_equal(occurrences(step, "=STYLED_ITEM("), facets);
    assert_int_equal(occurrences(step, "COLOUR_RGB("), 1);
}

TEST(facets_are_coloured_and_named_for_their_reason) {
    const Request request = {.key = "hints+", .value = "4,0,3=facets"};
    const Conversion pin = convert_solid(solid_cylinder(4, 6), request);
    assert_sound(&pin, 1);
    assert_facets_marked(&pin);
    assert_int_equal(occurrences(convert_solid(solid_cylinder(4, 6), (Request){0}).file.at, "STYLED_ITEM"), 0);
}

// A knob with a cavity, cones that open both ways and a fat torus, beside a sphere of more than 1,000 facets.
static Triangles knob_and_facets(const Solid **knob) {
    const Vec2 outline[] = {{0, 0}, {6, 0}, {9, 4}, {9, 10}, {5, 14}, {5, 22}, {0, 22}};
    *knob = solid_fillet_near(solid_revolve(outline, COUNT(outline), 360), vec3(5, 0, 22), 3);
    *knob = solid_cut(*knob, solid_moved(solid_cone(3, 0, 5), vec3(0, 0, 4)));
    Triangles mesh = usual_mesh(*knob);
    const Triangles ball = solid_tessellate(test_arena(), solid_moved(solid_sphere(10), vec3(40, 0, 0)), 0.1, 20);
    EACH (corner, ball) PUSH(test_arena(), mesh, *corner);
    return mesh;
}

TEST(faces_and_facets_are_written_by_ourselves_in_either_unit) {
    const Solid *knob = NULL;
    save("part.stl", binary_stl(test_arena(), knob_and_facets(&knob)));
    const char *const options[] = {"", "--output-units in --set output.step_schema=AP242"};
    for (int i = 0; i < COUNT(options); i++) {
        const Ran ran = expect_exit(0, FORMAT("mesh2brep part.stl --hint 50,0,0=facets --report - %s", options[i]));
        const Conversion both = {
            .report = ran.out, .file = load("part.step"), .found = read_cad("part.step", M2B_STEP)};
        assert_null(strstr(both.file.at, "Open CASCADE"));
        assert_sound(&both, 2);
        assert_facets_marked(&both);
        assert_near(both.found.volume, json_number(ran.out, "volume"), 1e-3);
        assert_near(both.found.gap, 0, 1e-4);
        for (SurfaceKind kind = SURFACE_CYLINDER; kind <= SURFACE_CONE; kind++)
            assert_int_equal(faces_of(&both.found, kind), solid_faces_of(knob, kind));
    }
}
