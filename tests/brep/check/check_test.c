// The checks refuse what is wrong, and a face that fails them steps down alone.
#include "brep/check/file.h"
#include "regions/regions.h"
#include "support/recovery.h"

static const Solid *tube(double bore) { return solid_cut(solid_cylinder(10, 8), solid_cylinder(bore, 8)); }

static Status check_against(const Model *model, Bytes file, CadFormat format) {
    const Config config = config_default();
    return check_file(test_run(), model, (Scale){.size = 30}, &config, file, format);
}

static void assert_refused(const Model *model, Conversion other, const char *why) {
    assert_int_not_equal(check_against(model, other.file, FORMAT_STEP), STATUS_OK);
    assert_contains(test_run()->error, why);
}

TEST(a_file_must_read_back_as_its_model) {
    const Model model = model_of(tube(4));
    const Solid *two = solid_group(tube(4), solid_moved(tube(4), vec3(30, 0, 0)));
    assert_int_equal(check_against(&model, convert_solid(tube(4), (Request){0}).file, FORMAT_STEP), STATUS_OK);
    assert_refused(&model, convert_solid(tube(4.2), (Request){0}), "volume");
    assert_refused(&model, convert_solid(two, (Request){0}), "2 solids, not 1");
    assert_refused(&model, convert_triangles(open_mesh(), (Request){0}), "not closed");
}

TEST(a_file_must_have_no_wider_gaps_than_its_model) {
    const Config config = config_default();
    const Model model = model_of(tube(4)), torn = model_of(tube(4));
    EACH (edge, torn.shells.at[0].edges)
        if (edge->curve.kind == CURVE_CIRCLE) edge->curve.frame.origin.x += 0.3;
    Bytes file;
    assert_int_equal(write_cad(test_run(), &torn, FORMAT_STEP, &config.output, &file), STATUS_OK);
    assert_refused(&model, (Conversion){.file = file}, "gap");
}

TEST(each_of_very_many_bodies_is_read_back) {
    enum { BODIES = 230 };
    const Solid *box = solid_box(3, 4, 5);
    Model model = {.name = "boxes"};
    const Shell shell = model_of(box).shells.at[0];
    for (int i = 0; i < BODIES; i++) PUSH(test_arena(), model.shells, shell);
    assert_int_equal(check_against(&model, (Bytes){0}, FORMAT_STEP), STATUS_OK);
    model.shells.at[BODIES - 1].faces.count--;
    assert_int_equal(check_against(&model, (Bytes){0}, FORMAT_STEP), STATUS_FAILED);
    assert_contains(test_run()->error, "read back");
}

TEST(facets_leave_their_neighbours_their_surfaces_and_the_report_says_where_and_why) {
    const Solid *lump = solid_moved(solid_stretched(solid_turned(solid_sphere(3), vec3(1, 0, 0), 90), vec3(2, 1.4, 1)),
                                    vec3(10, 10, 6.5));
    const Solid *part = solid_cut(solid_cut(solid_box(40, 20, 5), lump), rod(3, 5, vec3(30, 10, 0), vec3(0, 0, 1)));
    const Conversion plate = convert_triangles(solid_tessellate(test_arena(), part, 0.1, 40), WITHOUT_FREEFORM);
    assert_sound(&plate, 1);
    assert_near(json_number(plate.report, "faces.plane"), 6, 0);
    assert_int_equal(faces_with_radius(&plate.found, SURFACE_CYLINDER, 3, 1e-4), 1);
    const double half_length = 6 * sqrt(1 - 0.5 * 0.5);
    assert_near(json_number(plate.report, "fallbacks.0.low.0"), 10 - half_length, 0.1);
    assert_near(json_number(plate.report, "fallbacks.0.high.0"), 10 + half_length, 0.1);
    assert_near(json_number(plate.report, "fallbacks.0.low.2"), 3.5, 0.1);
    assert_contains(plate.report, FORMAT("\"reason\":\"%s\"", REASON_UNRECOGNISED));
}

TEST(the_report_gives_each_face_as_the_file_has_it) {
    const Solid *part = solid_fillet_near(solid_chamfer_near(tube(4), vec3(4, 0, 8), 1), vec3(10, 0, 8), 2);
    const Recovery found = assert_same_faces(recover(solid_turned(part, vec3(1, 2, 3), 40)), 1e-4);
    const SolidFaces faces = solid_faces(test_arena(), found.design);
    EACH (face, faces) assert_int_equal(reported_faces(&found, "area", face->area, 1e-3), 1);
    const double tolerance = json_number(found.conversion.report, "tolerance");
    assert_int_equal(reported_faces(&found, "deviation", 0, tolerance), faces.count);
    assert_int_equal(reported_faces(&found, "deviation", 0, 0), 0);
}

TEST(the_volume_of_a_wall_of_many_waves_is_read_back_truly) {
    enum { WAVES = 41 };
    Vec2 outline[WAVES + 2] = {[WAVES] = {0, 0}, {2 * (WAVES - 1), 0}};
    for (int i = 0; i < WAVES; i++) outline[i] = (Vec2){2 * (WAVES - 1 - i), 3 + 1.5 * sin(1.1 * i)};
    const Solid *strip = solid_spline_prism(outline, COUNT(outline), WAVES, 10);
    const Conversion conversion = convert_solid(strip, (Request){0});
    assert_sound(&conversion, 1);
    assert_near(conversion.found.volume / solid_volume(strip), 1, 1e-3);
}
