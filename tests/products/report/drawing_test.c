#include "base/json.h"
#include "support/command.h"
#include "support/recovery.h"

#define FLAT "--set drawing.flat=true"

static void save_solid(const Solid *solid) {
    save("part.stl", binary_stl(test_arena(), solid_tessellate(test_arena(), solid, 0.01, 15)));
}

// What ezdxf finds in the drawing of part.stl, if its audit finds nothing. Debian installs it for its own Python only.
static const char *read_drawing(const char *options) {
    expect_exit(0, FORMAT("mesh2brep part.stl --curves part.dxf %s", options));
    return expect_exit(0, FORMAT("PATH=/usr/bin:$PATH python3 '%s' part.dxf",
                                 source_path("tests/products/report/describe_dxf.py")))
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

TEST(a_part_that_is_not_flat_is_refused) {
    const Solid *parts[] = {solid_cut(bored_plate(), rod(8, 2, vec3(20, 15, 2), vec3(0, 0, 1))),
                            solid_chamfer_near(bored_plate(), vec3(26, 15, 4), 1), solid_sphere(5),
                            solid_cut(solid_box(9, 9, 9), solid_moved(solid_box(3, 3, 3), vec3(3, 3, 3)))};
    const char *const reasons[] = {"the plane face at", "the cone face at", "it has no plane", "it has a cavity"};
    for (int i = 0; i < COUNT(reasons); i++) {
        save_solid(parts[i]);
        assert_contains(expect_exit(1, "mesh2brep part.stl --curves part.dxf " FLAT).err,
                        FORMAT("part.stl: drawing.flat: \"part\" is not flat: %s", reasons[i]));
        assert_false(exists("part.dxf"));
    }
}
