#include "base/json.h"
#include "support/command.h"
#include "support/recovery.h"

#include <string.h>

#define FLAT "--flat"

static void save_solid(const Solid *solid) {
    save("part.stl", binary_stl(test_arena(), solid_tessellate(test_arena(), solid, 0.01, 15)));
}

// What ezdxf finds in the drawing of part.stl, if its audit finds nothing. Debian installs it for its own Python only.
static const char *read_drawing(const char *options) {
    expect_exit(0, FORMAT("mesh2brep part.stl --curves part.dxf %s", options));
    return expect_exit(0, FORMAT("PATH=/usr/bin:$PATH python3 '%s' part.dxf",
                                 source_path("tests/products/drawing/describe_dxf.py")))
        .out;
}

static const char *drawing_of(const Solid *solid, const char *options) {
    save_solid(solid);
    return read_drawing(options);
}

static void assert_holds(const char *drawing, const char *summary) {
    assert_contains(drawing, FORMAT("\"summary\": \"%s\"", summary));
}

static Triangles points_of(const char *drawing) {
    Triangles points = {0};
    cJSON *json = cJSON_Parse(drawing);
    const cJSON *entity, *point;
    cJSON_ArrayForEach(entity, cJSON_GetObjectItem(json, "entities")) {
        cJSON_ArrayForEach(point, cJSON_GetObjectItem(entity, "points")) {
            const cJSON *x = point->child;
            PUSH(test_arena(), points, vec3(x->valuedouble, x->next->valuedouble, x->next->next->valuedouble));
        }
    }
    cJSON_Delete(json);
    assert_true(points.count > 0);
    return points;
}

static Box box_of(const char *drawing) {
    const Triangles points = points_of(drawing);
    Box box = box_empty();
    EACH (point, points) box_include(&box, *point);
    return box;
}

// Every point of the drawing is on the solid, and every edge of the solid is drawn.
static void assert_traces(const char *drawing, const Solid *solid, double slack) {
    const Triangles points = points_of(drawing);
    for (int i = 0; i < points.count; i += 3) assert_near(solid_distance(solid, points.at[i]), 0, slack);
    const SolidEdges edges = solid_edges(test_arena(), solid);
    EACH (edge, edges) {
        double nearest = INFINITY;
        for (int i = 1; i < points.count; i++)
            nearest = lesser(nearest, segment_distance(edge->middle, points.at[i - 1], points.at[i]));
        assert_near(nearest, 0, 0.3); // the sag between two of the points
    }
}

static const Solid *askew(const Solid *solid) {
    return solid_moved(solid_turned(solid, vec3(1, 2, 3), 130), vec3(7, -20, 11));
}

static const Solid *bored_plate(void) {
    return solid_cut(solid_box(50, 30, 4), rod(6, 4, vec3(20, 15, 0), vec3(0, 0, 1)));
}

TEST(a_bored_plate_is_twelve_lines_and_two_circles) {
    const char *drawing = drawing_of(askew(bored_plate()), "");
    assert_holds(drawing, "2 SHARP CIRCLE, 12 SHARP LINE");
    assert_int_equal(occurrences(drawing, "\"radius\": 6.0,"), 2);
    assert_near(json_number(drawing, "units"), 4, 0);
    assert_traces(drawing, askew(bored_plate()), 1e-4);
}

TEST(inches_are_set_and_used) {
    const char *drawing = drawing_of(bored_plate(), "--output-units in");
    assert_near(json_number(drawing, "units"), 1, 0);
    assert_near(box_of(drawing).high.x, 50 / 25.4, 1e-6);
    assert_near(json_number(read_drawing("--output-units in " FLAT), "entities.0.radius"), 6 / 25.4, 1e-6);
}

TEST(the_edges_of_a_fillet_are_tangent_and_its_ends_are_arcs) {
    const Solid *rounded = solid_fillet_near(solid_box(30, 20, 10), vec3(0, 0, 5), 4);
    for (int turned = 0; turned < 2; turned++) {
        const Solid *part = turned ? askew(rounded) : rounded;
        const char *drawing = drawing_of(part, "");
        assert_holds(drawing, "2 SHARP ARC, 11 SHARP LINE, 2 TANGENT LINE");
        assert_traces(drawing, part, 1e-4);
    }
}

TEST(ellipses_hyperbolas_and_splines_are_true) {
    const Solid *lid = placed(solid_cylinder(40, 40), vec3(0, 0, 20), vec3(1, 0, 2));
    const Solid *slanted = solid_cut(solid_cylinder(8, 40), lid);
    const Solid *parts[] = {slanted, solid_cut(slanted, solid_moved(solid_box(20, 20, 40), vec3(-10, 3, 0))),
                            solid_cut(solid_cone(12, 2, 20), solid_moved(solid_box(20, 40, 40), vec3(5, -20, 0))),
                            solid_cut(solid_cylinder(10, 30), rod(4, 30, vec3(-15, 0, 15), vec3(1, 0, 0)))};
    const char *const summaries[] = {"1 SHARP CIRCLE, 1 SHARP ELLIPSE", "1 SHARP ARC, 1 SHARP ELLIPSE, 4 SHARP LINE",
                                     "1 SHARP ARC, 1 SHARP CIRCLE, 1 SHARP LINE, 1 SHARP SPLINE",
                                     "2 SHARP CIRCLE, 2 SHARP SPLINE"};
    for (int i = 0; i < COUNT(summaries); i++) {
        const char *drawing = drawing_of(askew(parts[i]), "");
        assert_holds(drawing, summaries[i]);
        assert_traces(drawing, askew(parts[i]), 1e-3);
    }
}

TEST(a_ball_has_no_edges) { assert_holds(drawing_of(solid_sphere(5), ""), ""); }

TEST(facets_and_openings_have_layers_of_their_own) {
    save("part.stl", binary_stl(test_arena(), open_mesh()));
    assert_holds(read_drawing("--allow-open"), "4 OPEN LINE, 8 SHARP LINE");
    save("part.stl", binary_stl(test_arena(), lumpy_mesh()));
    assert_contains(read_drawing("--set freeform.enabled=false"), " FACET LINE");
}

static const Solid *gasket(void) {
    const Solid *plate = solid_fillet_near(bored_plate(), vec3(0, 0, 2), 5);
    return solid_cut(plate, solid_moved(solid_box(6, 10, 4), vec3(35, 10, 0)));
}

TEST(a_level_sheet_gives_closed_contours_where_it_lies) {
    const Solid *part = solid_moved(gasket(), vec3(100, 50, -2));
    const char *drawing = drawing_of(part, FLAT);
    assert_holds(drawing, "1 HOLES CIRCLE, 1 HOLES LWPOLYLINE, 1 OUTLINE LWPOLYLINE");
    assert_int_equal(occurrences(drawing, "\"closed\": 1"), 3);
    assert_near(json_number(drawing, "entities.2.corners"), 5, 0);
    const Triangles points = points_of(drawing);
    EACH (point, points) assert_near(fabs(point->z) + solid_distance(part, *point), 0, 1e-4);
}

TEST(a_sheet_in_any_pose_is_laid_into_the_xy_plane) {
    const char *drawing = drawing_of(askew(gasket()), FLAT);
    assert_holds(drawing, "1 HOLES CIRCLE, 1 HOLES LWPOLYLINE, 1 OUTLINE LWPOLYLINE");
    assert_int_equal(occurrences(drawing, "\"closed\": 1"), 3);
    const Box box = box_of(drawing);
    assert_near(norm(box.low), 0, 1e-4);
    assert_near(distance(box.high, vec3(50, 30, 0)), 0, 1e-4);
}

TEST(arcs_follow_a_curved_outline) {
    const Vec2 corners[] = {{0, 0}, {12, 6}, {25, 2}, {40, 10}, {40, 30}, {0, 30}};
    const Solid *part = solid_moved(solid_spline_prism(corners, COUNT(corners), 4, 4), vec3(0, 0, -2));
    const char *drawing = drawing_of(part, FLAT);
    assert_holds(drawing, "1 OUTLINE LWPOLYLINE");
    const Triangles points = points_of(drawing);
    for (int i = 0; i < points.count; i += 23) assert_near(solid_distance(part, points.at[i]), 0, 0.01);
}

TEST(sheets_keep_their_layout_or_are_laid_in_a_row) {
    const Solid *small = solid_box(20, 10, 4);
    assert_near(box_of(drawing_of(solid_group(bored_plate(), solid_moved(small, vec3(0, 70, 0))), FLAT)).high.y, 80,
                1e-4);
    const Box row = box_of(drawing_of(solid_group(bored_plate(), solid_moved(askew(small), vec3(0, 0, 60))), FLAT));
    assert_near(distance(row.high, vec3(72, 30, 0)), 0, 1e-4);
}

static double number_of(const char *drawing, int entity, const char *key) {
    return json_number(drawing, FORMAT("entities.%d.%s", entity, key));
}

static const Solid *block(double x, double y, double z, Vec3 at) { return solid_moved(solid_box(x, y, z), at); }

// A counterbore 1 deep, a pocket 2.5 deep around an island, and one of 0.5 in the back.
static const Solid *milled_plate(void) {
    const Solid *pocket = solid_cut(block(14, 20, 4, vec3(32, 5, 1.5)), rod(2, 9, vec3(39, 15, 0), WORLD.z));
    const Solid *plate = solid_cut(solid_cut(bored_plate(), pocket), rod(8, 2, vec3(20, 15, 3), WORLD.z));
    return solid_cut(plate, block(4, 6, 1, vec3(3, 3, -0.5)));
}

TEST(pockets_lie_on_layers_by_depth) {
    for (int turned = 0; turned < 2; turned++) {
        const char *drawing = drawing_of(turned ? askew(milled_plate()) : milled_plate(), FLAT);
        assert_holds(drawing, "1 BACK_0.5 LWPOLYLINE, 1 HOLES CIRCLE, 1 OUTLINE LWPOLYLINE, 1 POCKET_1 CIRCLE, "
                              "1 POCKET_2.5 CIRCLE, 1 POCKET_2.5 LWPOLYLINE");
        assert_near(number_of(drawing, 0, "radius"), 8, 1e-5);
        assert_near(number_of(drawing, 1, "area") + number_of(drawing, 2, "area"), 14 * 20 + 4 * PI, 1e-3);
        assert_near(number_of(drawing, 3, "area"), 4 * 6, 1e-3);
        assert_near(number_of(drawing, 5, "corners"), 4, 0);
    }
    assert_null(strstr(expect_exit(0, "mesh2brep part.stl --curves part.dxf " FLAT).err, "warning"));
}

TEST(what_a_flat_drawing_cannot_show_is_told) {
    const char *drawing = drawing_of(solid_chamfer_near(bored_plate(), vec3(26, 15, 4), 1), FLAT);
    assert_holds(drawing, "1 HOLES CIRCLE, 1 OUTLINE LWPOLYLINE");
    assert_near(number_of(drawing, 0, "radius"), 6, 1e-5);
    assert_contains(expect_exit(0, "mesh2brep part.stl --curves part.dxf " FLAT).err,
                    "does not show: 1; the largest is the cone face at");
    save_solid(solid_cut(solid_box(9, 9, 9), block(3, 3, 3, vec3(3, 3, 3))));
    assert_contains(expect_exit(0, "mesh2brep part.stl --curves part.dxf " FLAT).err, "does not show: 6;");
}

TEST(the_outline_of_a_curved_part_is_its_true_silhouette) {
    const char *ring = drawing_of(askew(solid_torus(20, 5)), FLAT);
    assert_holds(ring, "1 HOLES CIRCLE, 1 OUTLINE CIRCLE");
    assert_near(number_of(ring, 0, "radius"), 15, 1e-4);
    assert_near(number_of(ring, 1, "radius"), 25, 1e-4);
    const char *pin = drawing_of(askew(solid_fuse(solid_cylinder(4, 60), solid_sphere(4))), FLAT);
    assert_near(number_of(pin, 0, "corners"), 4, 0);
    assert_near(number_of(pin, 0, "area"), 8 * 60 + 8 * PI, 1e-2);
}

TEST(a_section_keeps_the_coordinates_of_its_plane) {
    const char *level = drawing_of(milled_plate(), "--section z=3.5");
    assert_holds(level, "1 HOLES CIRCLE, 1 HOLES LWPOLYLINE, 1 OUTLINE CIRCLE, 1 OUTLINE LWPOLYLINE");
    assert_near(json_number(level, "area"), 50 * 30 - 64 * PI - 14 * 20 + 4 * PI, 1e-3);
    const char *upright = read_drawing("--section y"); // through the axes of both cylinders
    assert_holds(upright, "2 OUTLINE LWPOLYLINE");
    assert_near(json_number(upright, "area"), 50 * 4 - 12 * 3 - 16 * 1 - 10 * 2.5, 1e-4);
    assert_near(distance(box_of(upright).high, vec3(50, 4, 0)), 0, 1e-5);
}

TEST(a_face_in_the_plane_shows_the_material_under_it) {
    assert_near(json_number(drawing_of(milled_plate(), "--section z=1.5"), "area"), 50 * 30 - 36 * PI, 1e-3);
    assert_near(json_number(read_drawing("--section z=0"), "area"), 50 * 30 - 36 * PI - 4 * 6, 1e-3);
}

TEST(the_middle_section_is_the_same_in_any_pose) {
    const char *drawing = drawing_of(askew(gasket()), "--section middle");
    assert_holds(drawing, "1 HOLES CIRCLE, 1 HOLES LWPOLYLINE, 1 OUTLINE LWPOLYLINE");
    assert_near(number_of(drawing, 2, "corners"), 5, 0);
    assert_near(json_number(drawing, "area"), solid_volume(gasket()) / 4, 1e-3);
}

TEST(a_slanted_section_follows_its_ellipse_and_shows_a_cavity) {
    const Solid *part = solid_cut(solid_cylinder(8, 40), solid_moved(solid_sphere(3), vec3(0, 0, 20)));
    const char *drawing = drawing_of(part, "--section 0,0,20:1,0,1");
    assert_holds(drawing, "1 HOLES CIRCLE, 1 OUTLINE LWPOLYLINE");
    assert_near(json_number(drawing, "area"), 64 * PI * sqrt(2) - 9 * PI, 0.02);
}

TEST(a_section_through_an_opening_is_left_open) {
    save("part.stl", binary_stl(test_arena(), open_mesh()));
    const char *drawing = read_drawing("--allow-open --section x");
    assert_holds(drawing, "1 OPEN LWPOLYLINE");
    assert_near(number_of(drawing, 0, "closed"), 0, 0);
    assert_near(number_of(drawing, 0, "corners"), 4, 0);
}

TEST(a_drawing_that_cannot_be_made_is_refused_with_the_cause) {
    save_solid(bored_plate());
    assert_contains(expect_exit(2, "mesh2brep part.stl --curves a.svg").err, "writes only DXF");
    assert_contains(expect_exit(2, "mesh2brep part.stl --flat").err, "needs --curves");
    const char *const planes[] = {"w=3", "z=", "z=1,5", "1,2,3:0,0,0", "1,2,3", "''"};
    for (int i = 0; i < COUNT(planes); i++)
        assert_contains(expect_exit(2, FORMAT("mesh2brep part.stl --curves a.dxf --section %s", planes[i])).err,
                        "such as z=5");
    assert_string_equal(listing(), "part.stl ");
    assert_contains(expect_exit(1, "mesh2brep part.stl --curves a.DXF --section z=10").err,
                    "lies from -10 to -6 mm off that plane");
    assert_false(exists("a.DXF"));
}
