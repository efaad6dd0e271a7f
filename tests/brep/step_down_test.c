// The bores of a plate are told that they have failed, over and over, and the shell is built after each step.
#include "brep/step_down.h"
#include "brep/wire/wire.h"
#include "recognise/fit/fit.h"
#include "support/parsing.h"
#include "support/recovery.h"

static const double RADIUS = 4, HEIGHT = 10, MM = 1e-4;
static const Vec3 FIRST = {10, 10, 0}, SECOND = {30, 10, 0};
enum { PLANES = 6, BOX_EDGES = 12 };

typedef struct {
    Config config;
    Survey survey;
    Regions regions;
    FaceStates states;
    Shell shell;
} Plate;

static void rebuild(Plate *p) {
    Graph graph;
    build_graph(test_run(), p->survey.mesh, &p->regions, &graph);
    build_shell(test_run(), p->survey.mesh, &p->regions, p->states.at, &graph, p->survey.scale, &p->shell);
    assert_int_equal(p->states.count, p->regions.list.count);
    assert_int_equal(p->shell.faces.count, p->regions.list.count);
}

static Plate *labelled_plate(void) {
    const Solid *part = solid_cut(solid_box(40, 20, HEIGHT), solid_moved(solid_cylinder(RADIUS, HEIGHT), FIRST));
    part = solid_cut(part, solid_moved(solid_cylinder(RADIUS, HEIGHT), SECOND));
    const Soup soup = parsed(binary_stl(test_arena(), usual_mesh(part)));
    Plate *p = NEW(test_arena(), Plate, 1);
    p->config = config_default();
    Bodies bodies;
    assert_int_equal(build_bodies(test_run(), &soup, &p->config, &bodies), STATUS_OK);
    Survey *survey = &p->survey;
    *survey = (Survey){.mesh = &bodies.list.at[0].mesh, .scale = bodies.scale};
    segment_by_dihedral(test_run(), survey->mesh, survey->scale.tolerance, &p->config.segment, &survey->patches);
    survey->curvature = estimate_curvature(test_run(), survey->mesh, &survey->patches);
    fit_regions(test_run(), survey, &p->config.fit, &p->regions);
    add_face_states(test_arena(), &p->regions, &p->states);
    rebuild(p);
    return p;
}

static double off_axis(Vec3 point, Vec3 bore) { return hypot(point.x - bore.x, point.y - bore.y); }

// Those of the wall of a bore, each once.
static Ints regions_of(const Plate *p, Vec3 bore) {
    const Mesh *mesh = p->survey.mesh;
    Marks seen = marks_new(test_arena(), p->regions.list.count);
    Ints wall = {0};
    for (int t = 0; t < triangle_count(mesh); t++) {
        const int r = p->regions.of_triangle[t];
        if (off_axis(triangle_centre(mesh, t), bore) < RADIUS && mark(&seen, r)) PUSH(test_arena(), wall, r);
    }
    return wall;
}

static int only_region(const Plate *p, Vec3 bore) {
    const Ints wall = regions_of(p, bore);
    assert_int_equal(wall.count, 1);
    return wall.at[0];
}

// Gives the fault to each face of the wall that is not a facet. False if nothing changed.
static bool fail_wall(Plate *p, Vec3 bore, Fault fault) {
    Fault *faults = NEW(test_arena(), Fault, p->regions.list.count);
    const Ints wall = regions_of(p, bore);
    EACH (r, wall)
        if (!is_facet(&p->regions.list.at[*r])) faults[*r] = fault;
    Refits rejects = {0};
    if (!step_down(test_run(), &p->survey, faults, &p->regions, p->states.at, &rejects)) return false;
    replace_rejects(test_run(), &p->survey, &p->config.freeform, rejects, &p->regions, &p->states);
    rebuild(p);
    return true;
}

static int edges_of(const Plate *p, CurveKind kind) {
    int count = 0;
    EACH (edge, p->shell.edges) count += edge->curve.kind == kind;
    return count;
}

static int faces_of_type(const Plate *p, FaceType type) {
    int count = 0;
    EACH (face, p->shell.faces) count += face_type(face) == type;
    return count;
}

// The sides of the polygon that the mesh has for a bore.
static int sides_of(const Plate *p, Vec3 bore) {
    int count = 0;
    EACH (point, p->survey.mesh->points) count += point->z == 0 && off_axis(*point, bore) < RADIUS + MM;
    return count;
}

static void assert_rims(const Plate *p, Vec3 bore, double radius) {
    int rims = 0;
    EACH (edge, p->shell.edges) {
        const Vec3 middle = curve_point(&edge->curve, edge_parameter(edge, 0.5));
        if (edge->curve.kind == CURVE_LINE || off_axis(middle, bore) > 2 * RADIUS) continue;
        assert_near(off_axis(middle, bore), radius, 10 * MM);
        rims++;
    }
    assert_true(rims >= 2);
}

// Empty if there is none.
static const char *warning_of(const Plate *p) {
    const Warnings *warnings = &test_run()->warnings;
    warn_of_loose_edges(test_run(), p->survey.mesh, &p->regions, p->states.at);
    assert_in_range(warnings->count, 0, 1);
    return warnings->count ? warnings->at[0] : "";
}

TEST(without_a_fault_every_face_passes_and_keeps_its_exact_edges) {
    Plate *p = labelled_plate();
    assert_false(fail_wall(p, FIRST, FAULT_NONE));
    EACH (face, p->states) assert_true(face->passed && face->edges == EDGES_EXACT);
    assert_int_equal(edges_of(p, CURVE_CIRCLE), 4);
    assert_near(p->shell.volume, (40 * 20 - 2 * PI * RADIUS * RADIUS) * HEIGHT, 0.01);
}

TEST(the_first_step_takes_the_edges_from_the_surfaces_to_the_vertices_and_warns) {
    const double misfit = 0.01;
    Plate *p = labelled_plate();
    p->regions.list.at[only_region(p, FIRST)].surface.radius += misfit;
    widen_tolerances(p->survey.mesh, &p->regions);
    rebuild(p);
    assert_rims(p, FIRST, RADIUS + misfit);
    assert_true(fail_wall(p, FIRST, FAULT_INVALID));
    assert_rims(p, FIRST, RADIUS);
    assert_int_equal(faces_of_type(p, TYPE_CYLINDER), 2);
    assert_contains(warning_of(p), "follow the mesh, since exact ones were not valid: 1,");
}

TEST(the_faces_that_have_lost_their_exact_edges_share_one_warning) {
    Plate *p = labelled_plate();
    fail_wall(p, FIRST, FAULT_INVALID);
    fail_wall(p, SECOND, FAULT_GAP);
    assert_contains(warning_of(p), "not valid: 2,");
}

TEST(only_the_faces_that_touch_a_failed_one_are_checked_again) {
    Plate *p = labelled_plate();
    fail_wall(p, FIRST, FAULT_INVALID);
    int waiting = 0;
    EACH (face, p->states) waiting += !face->passed;
    assert_int_equal(waiting, 3); // the wall, the top and the bottom
    assert_true(p->states.at[only_region(p, SECOND)].passed);
}

TEST(the_second_step_leaves_the_cylinder_between_chords) {
    Plate *p = labelled_plate();
    for (int step = 0; step < 2; step++) fail_wall(p, FIRST, FAULT_GAP);
    assert_int_equal(faces_of_type(p, TYPE_CYLINDER), 2);
    assert_int_equal(edges_of(p, CURVE_CIRCLE), 2);
    assert_int_equal(edges_of(p, CURVE_LINE), BOX_EDGES + 2 * sides_of(p, FIRST) + 2); // and a seam in each bore
    assert_contains(warning_of(p), "not valid: 1,");
}

TEST(the_third_step_is_free_form_with_exact_edges_again) {
    Plate *p = labelled_plate();
    const double volume = p->shell.volume;
    for (int step = 0; step < 3; step++) fail_wall(p, FIRST, FAULT_GAP);
    assert_int_equal(faces_of_type(p, TYPE_CYLINDER), 1);
    assert_in_range(faces_of_type(p, TYPE_FREEFORM), 1, 2); // a closed wall may come in halves
    EACH (face, p->states) assert_int_equal(face->edges, EDGES_EXACT);
    assert_near(p->shell.volume, volume, 1);
    assert_string_equal(warning_of(p), "");
}

TEST(a_crossing_skips_the_steps_of_the_edges) {
    Plate *p = labelled_plate();
    fail_wall(p, FIRST, FAULT_CROSSING);
    assert_in_range(faces_of_type(p, TYPE_FREEFORM), 1, 2); // a closed wall may come in halves
    assert_string_equal(warning_of(p), "");
}

TEST(a_free_form_face_is_split_and_its_parts_remember_that) {
    Plate *p = labelled_plate();
    fail_wall(p, FIRST, FAULT_CROSSING);
    for (int refits = 1; refits <= 2; refits++) {
        const int before = faces_of_type(p, TYPE_FREEFORM);
        fail_wall(p, FIRST, FAULT_GAP);
        assert_true(faces_of_type(p, TYPE_FREEFORM) > before);
        EACH (face, p->shell.faces)
            assert_int_equal(p->states.at[face->region].refits, face_type(face) == TYPE_FREEFORM ? refits : 0);
    }
}

TEST(the_last_step_is_the_facets_of_the_mesh_which_say_why) {
    const int most_steps = 20; // twice as many as the longest way down
    for (int with_freeform = 0; with_freeform < 2; with_freeform++) {
        Plate *p = labelled_plate();
        p->config.freeform.enabled = with_freeform;
        for (int steps = 0; fail_wall(p, FIRST, FAULT_AREA); steps++) assert_true(steps < most_steps);
        const int sides = sides_of(p, FIRST);
        const double polygon = sides * RADIUS * RADIUS * sin(TURN / sides) / 2;
        assert_near(p->shell.volume, (40 * 20 - polygon - PI * RADIUS * RADIUS) * HEIGHT, 0.01);
        assert_int_equal(faces_of_type(p, TYPE_PLANE), PLANES);
        assert_int_equal(faces_of_type(p, TYPE_CYLINDER), 1);
        assert_int_equal(faces_of_type(p, TYPE_FREEFORM), 0);
        EACH (face, p->shell.faces)
            if (face->reason) assert_contains(face->reason, fault_text(FAULT_AREA));
    }
}

TEST(a_face_keeps_its_step_while_the_regions_are_renumbered) {
    Plate *p = labelled_plate();
    p->config.freeform.enabled = false;
    const bool in_order = only_region(p, FIRST) < only_region(p, SECOND);
    const Vec3 earlier = in_order ? FIRST : SECOND, later = in_order ? SECOND : FIRST;
    const int number = only_region(p, later);
    fail_wall(p, later, FAULT_GAP);
    fail_wall(p, earlier, FAULT_CROSSING);
    assert_int_not_equal(only_region(p, later), number);
    assert_int_equal(p->states.at[only_region(p, later)].edges, EDGES_SMOOTH);
}
