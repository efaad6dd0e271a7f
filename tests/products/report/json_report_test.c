#include "base/json.h"
#include "support/conversion.h"

#include <string.h>

TEST(the_figures_are_those_of_the_part) {
    const Triangles mesh = usual_mesh(solid_cut(solid_cylinder(10, 8), solid_cylinder(4, 8)));
    const char *report = convert_triangles(mesh, (Request){0}).report;
    assert_contains(report, "{\"version\":1,\"input\":\"part.stl\",\"output\":\"converted\",\"status\":\"ok\"");
    assert_near(3 * json_number(report, "triangles"), mesh.count, 0);
    assert_near(json_number(report, "solids"), 1, 0);
    assert_near(json_number(report, "volume"), PI * 84 * 8, 0.01);
    assert_near(json_number(report, "faces.plane"), 2, 0);
    assert_near(json_number(report, "faces.cylinder"), 2, 0);
    assert_near(json_number(report, "facet_area_fraction"), 0, 0);
    assert_near(json_number(report, "max_deviation"), 0, json_number(report, "tolerance"));
    double area = 0;
    for (int i = 0; i < 4; i++) area += json_number(report, FORMAT("face_list.%d.area", i));
    assert_near(area, 2 * PI * 84 + TURN * 14 * 8, 0.01);
    assert_null(strstr(report, "seconds"));
}

TEST(a_fallback_says_where_and_how_much) {
    const char *report = convert_triangles(lumpy_mesh(), WITHOUT_FREEFORM).report;
    assert_true(json_number(report, "fallbacks.0.facets") >= 1);
    assert_true(json_number(report, "fallbacks.0.low.0") < json_number(report, "fallbacks.0.high.0"));
}

static int undocumented_keys(const cJSON *json, const char *manual) {
    int count = 0;
    for (const cJSON *member = json->child; member; member = member->next) {
        if (member->string && !strstr(manual, FORMAT("`%s`", member->string))) {
            print_error("docs/report.md lacks `%s`\n", member->string);
            count++;
        }
        count += undocumented_keys(member, manual);
    }
    return count;
}

TEST(the_manual_names_every_key) {
    const Request timed = {.flags = M2B_TIMINGS | M2B_STRICT};
    const Conversion conversions[] = {convert_file(source_path("data/ball-stud.stl"), timed),
                                      convert_triangles(lumpy_mesh(), WITHOUT_FREEFORM),
                                      convert_file("lost.stl", timed)};
    for (int i = 0; i < COUNT(conversions); i++) {
        cJSON *report = cJSON_Parse(conversions[i].report);
        const int lacking = report ? undocumented_keys(report, load(source_path("docs/report.md")).at) : -1;
        cJSON_Delete(report);
        assert_int_equal(lacking, 0);
    }
}
