#include "support/command.h"
#include "support/recovery.h"

#include <string.h>

static const Vec3 UP = {0, 0, 1};

static const char *report_of(const Solid *part) {
    const Conversion conversion = convert_solid(part, (Request){0});
    assert_sound(&conversion, 1);
    return conversion.report;
}

static const Solid *plate(void) { return solid_box(60, 40, 10); }
static const Solid *drilled(const Solid *part, double diameter, double x, double from, double to) {
    return solid_cut(part, rod(diameter / 2, to - from, vec3(x, 20, from), UP));
}

static void assert_sizes(const char *report, const char *hole, double diameter, double depth) {
    assert_near(json_number(report, FORMAT("%s.diameter", hole)), diameter, 1e-4);
    assert_near(json_number(report, FORMAT("%s.depth", hole)), depth, 1e-4);
}

// The labels of all holes and cutouts, each followed by a semicolon.
static const char *labels_of(const char *report) {
    static const char key[] = "\"label\":\"";
    const char *labels = "";
    for (const char *at = report; (at = strstr(at, key));) {
        at += strlen(key);
        labels = FORMAT("%s%.*s; ", labels, (int)strcspn(at, "\""), at);
    }
    return labels;
}

TEST(a_counterbored_hole_is_one_hole_from_its_mouth) {
    const Solid *part = drilled(drilled(plate(), 3.3, 15, 0, 10), 6, 15, 0, 3);
    const char *report = report_of(solid_moved(solid_turned(part, vec3(1, 0, 0), 90), vec3(1, 2, 3)));
    assert_string_equal(labels_of(report), "hole 3.3 through, counterbore 6 x 3 (M3 clearance); ");
    assert_sizes(report, "holes.0", 3.3, 10);
    assert_sizes(report, "holes.0.counterbore", 6, 3);
    assert_near(json_number(report, "holes.0.wall_depth"), 7, 1e-4);
    const double expected[] = {16, 2, 23, 0, -1, 0};
    for (int i = 0; i < 6; i++)
        assert_near(json_number(report, FORMAT("holes.0.%s.%d", i < 3 ? "origin" : "axis", i % 3)), expected[i], 1e-4);
    for (int i = 0; i < 2; i++) {
        const int face = (int)json_number(report, FORMAT("holes.0.faces.%d", i));
        assert_near(json_number(report, FORMAT("face_list.%d.radius", face - 1)), i ? 3 : 1.65, 1e-4);
    }
}

TEST(a_drill_point_is_not_depth_and_a_countersink_is) {
    const Vec2 blind[] = {{0, 2}, {2.1, 3.26}, {2.1, 10}, {0, 10}};
    const Vec2 sunk[] = {{0, 0}, {2.75, 0}, {2.25, 0.5}, {2.25, 7.75}, {4.5, 10}, {0, 10}};
    const Solid *part = solid_cut(plate(), solid_moved(solid_revolve(blind, COUNT(blind), 360), vec3(15, 20, 0)));
    const char *report =
        report_of(solid_cut(part, solid_moved(solid_revolve(sunk, COUNT(sunk), 360), vec3(40, 20, 0))));
    assert_string_equal(
        labels_of(report),
        "hole 4.2, 6.74 deep (M5 tap drill); hole 4.5 through, countersink 9 x 90 degrees (M4 clearance); ");
    assert_sizes(report, "holes.1", 4.5, 10);
    assert_near(json_number(report, "holes.1.far_countersink.diameter"), 5.5, 1e-4);
}

TEST(a_fillet_at_the_floor_is_depth) {
    const char *report = report_of(solid_fillet_near(drilled(plate(), 12, 30, 4, 10), vec3(36, 20, 4), 1));
    assert_string_equal(labels_of(report), "hole 12, 6 deep; ");
}

TEST(a_second_counterbore_is_a_hole_of_its_own_and_a_cup_is_no_counterbore) {
    const Solid *part = drilled(drilled(drilled(plate(), 3, 10, 0, 10), 6, 10, 0, 2), 6, 10, 8, 10);
    const char *report = report_of(drilled(drilled(part, 3, 40, 0, 10), 30, 40, 2, 10));
    assert_string_equal(labels_of(report),
                        "hole 3 through; hole 3 through, counterbore 6 x 2; hole 6, 2 deep; hole 30, 8 deep; ");
}

TEST(a_hole_that_another_cuts_is_listed_once) {
    const Solid *part = solid_cut(drilled(plate(), 12, 30, 0, 10), rod(1.65, 20, vec3(30, 20, 5), vec3(0, 1, 0)));
    const char *report = report_of(part);
    assert_string_equal(labels_of(report), "hole 3.3 through (M4 tap drill or M3 clearance); hole 12 through; ");
    assert_sizes(report, "holes.0", 3.3, 20 - sqrt(36 - squared(1.65)));
}

TEST(bosses_fillets_and_notches_are_no_holes) {
    const Solid *notched =
        solid_cut(solid_fuse(plate(), rod(5, 20, vec3(30, 20, 0), UP)), rod(6, 10, vec3(58, 20, 0), UP));
    assert_string_equal(labels_of(report_of(solid_fillet_near(notched, vec3(0, 0, 5), 4))), "");
}

static const Solid *hexagon(double width, double height, Vec3 at) {
    Vec2 corners[6];
    for (int i = 0; i < 6; i++)
        corners[i] = (Vec2){width / sqrt(3) * cos(i * TURN / 6), width / sqrt(3) * sin(i * TURN / 6)};
    return solid_moved(solid_prism(corners, 6, height), at);
}

TEST(slots_nut_traps_and_slit_bores_are_cutouts) {
    const Solid *ends = solid_fuse(rod(2.25, 10, vec3(6, 6, 0), UP), rod(2.25, 10, vec3(16, 6, 0), UP));
    const Solid *slot = solid_fuse(ends, solid_moved(solid_box(10, 4.5, 10), vec3(6, 3.75, 0)));
    const Solid *slit =
        solid_fuse(rod(4, 10, vec3(30, 33, 0), UP), solid_moved(solid_box(1, 9, 10), vec3(29.5, 33, 0)));
    const Solid *slide =
        solid_fuse(hexagon(7.1, 3, vec3(52, 10, 3)), solid_moved(solid_box(9, 7.1, 3), vec3(52, 6.45, 3)));
    const Solid *part = solid_cut(solid_cut(solid_cut(plate(), slot), slit), slide);
    part = solid_cut(solid_cut(part, hexagon(5.6, 3, vec3(10, 25, 7.5))), hexagon(12, 10, vec3(32, 14, 0)));
    const char *report = report_of(part);
    assert_contains(report, "\"holes\":[]");
    assert_string_equal(
        labels_of(report),
        "partial hole 8 through; slot 4.5 x 14.5 through (M4 clearance); nut trap 5.6 across flats, 2.5 deep (M3 nut); "
        "nut trap 7.1 across flats, 3 deep (M4 nut); hexagon 12 across flats through; ");
    assert_near(json_number(report, "cutouts.1.origin.0"), 11, 1e-4);
    assert_near(fabs(json_number(report, "cutouts.1.direction.0")), 1, 1e-9);
    assert_near(json_number(report, "cutouts.3.origin.0"), 52, 1e-4);
}

TEST(the_table_has_a_row_for_each_hole_in_the_output_unit) {
    save("p.stl", binary_stl(test_arena(), usual_mesh(drilled(plate(), 0.266 * 25.4, 25.4, 0, 10))));
    const char *table = expect_exit(0, "mesh2brep p.stl --holes - --output-units in").out;
    assert_int_equal(count_lines(table), 2);
    assert_contains(table,
                    "\r\n1,hole,in,1,0.7874,0.3937,0,0,-1,0.266,0.3937,yes,,,,,,,,,,,1/4-20 clearance,\"p\",\r\n");
    assert_true(strncmp(table, "id,kind,", strlen("id,kind,")) == 0);
    assert_contains(expect_exit(2, "mesh2brep p.stl --holes p.xlsx").err, "writes only CSV");
}

TEST(names_stay_text_in_a_spreadsheet) {
    const char *const names[] = {"=1+1", "@a", "-2", "007", "a,\"b\"", "Größe"};
    const char *const cells[] = {"'=1+1", "'@a", "'-2", "'007", "a,\"\"b\"\"", "Größe"};
    for (int i = 0; i < COUNT(names); i++) {
        save_plate(FORMAT("./%s.stl", names[i]));
        const char *table = expect_exit(0, FORMAT("mesh2brep './%s.stl' --holes -", names[i])).out;
        assert_contains(table, FORMAT(",\"%s\",\r\n", cells[i]));
        assert_int_equal(table[0] == '\xEF', i == COUNT(names) - 1);
    }
}

TEST(a_table_that_somebody_changed_is_not_replaced) {
    save_plate("p.stl");
    expect_exit(0, "mesh2brep p.stl --holes p.csv && mesh2brep p.stl --holes p.csv && echo 2,hole >>p.csv");
    assert_contains(expect_exit(1, "mesh2brep p.stl --holes p.csv").err, "it has been changed");
}
