// What the text of a STEP file says, where OpenCASCADE's reader would forgive a mistake.
#include "model/gaps.h"
#include "support/conversion.h"

#include <stdlib.h>
#include <string.h>

static const double INCH = 25.4;
static const char *const SCHEMAS[] = {"AP203", "AP214", "AP242"};
static const Vec2 CAM[] = {{20, 0}, {12, 11}, {0, 14}, {-11, 8}, {-12, -5}, {0, -12}, {13, -10}};

static const char *written(const Model *model, StepSchema schema, Unit unit) {
    const OutputConfig config = {.step_schema = (int)schema, .units = (int)unit};
    Bytes file;
    assert_int_equal(write_cad(test_run(), model, FORMAT_STEP, &config, &file), STATUS_OK);
    return file.at;
}

static const char *after(const char *text, const char *part) {
    assert_contains(text, part);
    return strstr(text, part) + strlen(part);
}

static double uncertainty(const char *step) {
    return strtod(after(step, "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE("), NULL);
}

// The least and the greatest second coordinate of the points that have only two.
static Vec2 range_of_v(const char *step) {
    Vec2 range = {INFINITY, -INFINITY};
    for (const char *at = step; (at = strstr(at, "CARTESIAN_POINT")); at++) {
        char *end = NULL;
        const double v = strtod(after(after(at, "'',("), ","), &end);
        if (*end == ')') range = (Vec2){lesser(range.u, v), greater(range.v, v)};
    }
    return range;
}

static const char *in_inches(const Solid *solid) {
    const Conversion conversion = convert_solid(solid, (Request){.key = "output.units", .value = "in"});
    assert_sound(&conversion, 1);
    return conversion.file.at;
}

TEST(pcurves_on_an_extrusion_span_its_height_in_inches) {
    const char *step = in_inches(solid_spline_prism(CAM, COUNT(CAM), COUNT(CAM), 9));
    const char *vector = after(after(step, "SURFACE_OF_LINEAR_EXTRUSION('',#"), ",");
    const char *entity = FORMAT("#%ld=VECTOR('',", strtol(vector + 1, NULL, 10));
    const double magnitude = strtod(after(after(step, entity), ","), NULL);
    const Vec2 v = range_of_v(step);
    assert_near((v.v - v.u) * magnitude, 9 / INCH, 1e-5);
}

TEST(pcurves_on_a_cylinder_and_a_cone_span_their_heights_in_inches) {
    const Model models[] = {imported(solid_cylinder(5, 9)), imported(solid_cone(8, 3, 9)),
                            imported(solid_cone(3, 8, 9))};
    for (int i = 0; i < COUNT(models); i++) {
        const Vec2 v = range_of_v(written(&models[i], SCHEMA_AP214, UNIT_INCH));
        assert_near(v.v - v.u, 9 / INCH, 1e-9);
    }
}

TEST(a_spline_is_flagged_closed_if_and_only_if_it_is) {
    const Solid *bore = solid_moved(solid_turned(solid_cylinder(3, 40), vec3(1, 0, 0), 90), vec3(1, 20, 10));
    const Conversion drilled = convert_solid(solid_cut(solid_cylinder(8, 20), bore), (Request){0});
    const char *open = convert_solid(solid_spline_prism(CAM, COUNT(CAM), 5, 9), (Request){0}).file.at;
    assert_sound(&drilled, 1);
    assert_int_equal(occurrences(drilled.file.at, ".UNSPECIFIED.,.T.,.F.,("),
                     4); // each mouth, and its pcurve as a hole
    assert_contains(open, "B_SPLINE_CURVE");
    assert_int_equal(occurrences(open, ".UNSPECIFIED.,.T."), 0);
    const Model tube = imported(solid_stretched(solid_cylinder(5, 10), vec3(1.5, 1, 1)));
    const char *step = written(&tube, SCHEMA_AP214, UNIT_MM);
    assert_int_equal(occurrences(step, ".UNSPECIFIED.,.T.,.F.,.F.,("), 1);
    assert_int_equal(occurrences(step, ".UNSPECIFIED.,.F.,.T.,.F.,("), 0);
}

TEST(a_torus_that_crosses_its_axis_is_degenerate) {
    const Solid *pin = solid_fillet_near(solid_cylinder(5, 10), vec3(5, 0, 0), 3);
    for (int i = 0; i < COUNT(SCHEMAS); i++) {
        const Conversion fat = convert_solid(pin, (Request){.key = "output.step_schema", .value = SCHEMAS[i]});
        assert_sound(&fat, 1);
        assert_contains(after(fat.file.at, "=DEGENERATE_TOROIDAL_SURFACE("), ",2.,3.,.T.);");
        assert_near(only_surface(&fat.found, SURFACE_TORUS).tube, 3, 1e-9);
    }
    const Model ring = imported(solid_torus(12, 3));
    assert_contains(written(&ring, SCHEMA_AP214, UNIT_MM), "=TOROIDAL_SURFACE(");
}

TEST(the_inner_sheet_of_a_torus_is_its_arc_turned) {
    enum { STEPS = 24 };
    Vec2 outline[STEPS + 3] = {[STEPS + 1] = {0, 20 * sin(0.5)}, {0, -20 * sin(0.5)}};
    for (int i = 0; i <= STEPS; i++)
        outline[i] = (Vec2){20 * cos((double)i / STEPS - 0.5) - 10, 20 * sin((double)i / STEPS - 0.5)};
    const Conversion barrel = convert_solid(solid_revolve(outline, COUNT(outline), 360), (Request){0});
    assert_sound(&barrel, 1);
    assert_int_equal(json_number(barrel.report, "faces.torus"), 1);
    assert_contains(barrel.file.at, "SURFACE_OF_REVOLUTION");
    assert_int_equal(occurrences(barrel.file.at, "CIRCLE("), 3); // the rims and the seam
    assert_near(barrel.found.gap, 0, 1e-6);
    const double half = 20 * sin(0.5); // of the height; the volume is the integral of pi (sqrt(400 - z^2) - 10)^2
    assert_near(barrel.found.volume, PI * (1000 * half - 2 * pow(half, 3) / 3 - 20 * half * 20 * cos(0.5) - 4000),
                0.01);
}

TEST(the_widest_gap_is_declared_by_its_body_and_by_each_that_has_no_shorter_edge) {
    const Solid *foil = solid_box(10, 10, 0.02), *cube = solid_moved(solid_box(5, 5, 5), vec3(20, 0, 0));
    const Model model = imported(solid_group(solid_group(foil, cube), solid_moved(foil, vec3(40, 0, 0))));
    model.shells.at[0].vertices.at[0].point.x -= 0.01;
    measure_gaps(&model.shells.at[0], 0);
    const char *step = written(&model, SCHEMA_AP214, UNIT_INCH);
    const double expected[] = {0.012, 0.012, 0.005};
    for (int i = 0; i < COUNT(expected); i++, step = after(step, "ADVANCED_BREP_SHAPE_REPRESENTATION"))
        assert_near(uncertainty(step) * INCH, expected[i], 1e-4);
}

TEST(the_uncertainty_covers_a_vertex_beside_the_steep_arm_of_a_parabola) {
    const double focal = 0.02, across = 0.6, aside = 1e-4;
    const Curve parabola = {CURVE_PARABOLA, WORLD, .major = focal};
    const Model model = imported(solid_box(1, 1, 1));
    Edge *edge = model.shells.at[0].edges.at;
    edge->curve = parabola;
    model.shells.at[0].vertices.at[edge->start].point = curve_point(&parabola, 0);
    model.shells.at[0].vertices.at[edge->end].point = add(curve_point(&parabola, across), vec3(0, aside, 0));
    assert_near(uncertainty(written(&model, SCHEMA_AP214, UNIT_MM)), aside * across / (2 * focal), aside);
}

TEST(ap203_has_its_approval_and_owner_but_no_time_user_or_machine) {
    const Model model = imported(solid_box(1, 2, 3));
    const char *step = written(&model, SCHEMA_AP203, UNIT_MM);
    assert_contains(step, "FILE_SCHEMA(('CONFIG_CONTROL_DESIGN'))");
    assert_contains(step, "=CC_DESIGN_APPROVAL(");
    assert_contains(step, "'design_owner'");
    assert_contains(step, "=PERSON('','','',");
    assert_contains(step, "=ORGANIZATION($,'','')");
    assert_contains(step, "=CALENDAR_DATE(1970,1,1)");
}
