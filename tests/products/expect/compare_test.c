// --expect, against a STEP file and against a report.
#include "products/expect/compare.h"
#include "support/command.h"

static const char *const REFERENCES[] = {"old.step", "old.json"};

static const Solid *plate(double x, double radius) {
    return solid_cut(solid_box(30, 20, 10), solid_moved(solid_cylinder(radius, 10), vec3(x, 10, 0)));
}

static void make_references(Triangles mesh, const char *options) {
    save("old.stl", binary_stl(test_arena(), mesh));
    expect_exit(0, FORMAT("mesh2brep old.stl --report old.json %s", options));
}

static void check(Triangles mesh, const char *options, int code, const char *said) {
    save("new.stl", binary_stl(test_arena(), mesh));
    for (int i = 0; i < COUNT(REFERENCES); i++)
        assert_contains(expect_exit(code, FORMAT("mesh2brep new.stl --expect %s %s", REFERENCES[i], options)).err,
                        said);
    assert_false(exists("new.step"));
}

TEST(the_same_part_meshed_again_passes) {
    const Vec2 outline[] = {{0, 0}, {12, 0}, {12, 6}, {4, 14}, {4, 26}, {0, 26}};
    const Solid *stem = solid_fillet_near(solid_revolve(outline, 6, 360), vec3(12, 0, 0), 2);
    const Solid *part = solid_turned(solid_fuse(stem, solid_moved(solid_sphere(7), vec3(0, 0, 26))), vec3(1, 2, 3), 40);
    make_references(usual_mesh(part), "--output-units in");
    check(solid_tessellate(test_arena(), part, 0.03, 22), "", 0, "1 solid");
}

TEST(a_moved_or_widened_hole_is_named_unless_the_tolerance_allows_it) {
    make_references(usual_mesh(plate(15, 4)), "");
    check(usual_mesh(plate(15.05, 4)), "-q", 3,
          "the cylinder of radius 4 at 15.05,10,5 is 0.05 mm from the expected one");
    check(usual_mesh(plate(15.05, 4)), "", 3, "--expect: 1 difference from old.");
    check(usual_mesh(plate(15, 4.02)), "", 3, "radius 4.02");
    check(usual_mesh(plate(15.05, 4)), "--expect-tolerance 0.06", 0, "1 solid");
    assert_contains(expect_exit(3, "mesh2brep new.stl --expect old.json --report -").out, "\"differences\":[\"the cyl");
}

TEST(lost_faces_changed_areas_and_more_solids_are_named) {
    make_references(usual_mesh(plate(15, 4)), "");
    const Triangles blank =
        usual_mesh(solid_group(solid_box(30, 20, 10), solid_moved(solid_sphere(3), vec3(50, 0, 0))));
    check(blank, "", 3, "is missing");
    check(blank, "", 3, "has an area of 600 mm2, not 549.7");
    check(blank, "", 3, "the number of solids is 2, not 1");
    check(blank, "", 3, "is not expected");
    check(usual_mesh(plate(15, 4)), "--faceted", 3, "radius 4");
}

TEST(one_change_has_one_line_and_two_have_two) {
    const Solid *pocket = solid_moved(solid_box(4, 4, 4), vec3(2, 2, 8));
    const Solid *thicker = solid_cut(solid_box(30, 20, 11), solid_moved(solid_cylinder(4, 11), vec3(15, 10, 0)));
    const Triangles changed[] = {
        usual_mesh(plate(15, 5)), usual_mesh(solid_box(30, 20, 10)), usual_mesh(thicker),
        usual_mesh(solid_cut(plate(15, 4), pocket)),
        usual_mesh(solid_group(plate(15, 4), solid_moved(solid_box(3, 3, 3), vec3(50, 1, 1))))};
    make_references(usual_mesh(plate(15, 4)), "");
    for (int i = 0; i < COUNT(changed); i++) check(changed[i], "", 3, "--expect: 1 difference from");
    check(usual_mesh(solid_cut(plate(15, 5), pocket)), "", 3, "--expect: 2 differences from");
    make_references(usual_mesh(solid_cut(plate(15, 4), pocket)), "");
    check(usual_mesh(plate(15, 4)), "", 3, "--expect: 1 difference from");
}

static Differences against(const char *verdict, const char *keys) {
    ReferenceFile file;
    Reference reference;
    save("empty.json", bytes_of(FORMAT("{%s\"solids\":0,\"closed\":true,\"face_list\":[]}", keys)));
    assert_int_equal(reference_read(test_run(), "empty.json", &file), STATUS_OK);
    assert_int_equal(reference_part(test_run(), &file, 0, &reference), STATUS_OK);
    return compare_with_reference(test_run(), &(Model){0}, verdict, &reference, 0.01);
}

TEST(another_verdict_is_a_change_if_the_reference_has_one) {
    assert_int_equal(against("approximated", "").count, 0);
    assert_int_equal(against("recovered", "\"verdict\":\"recovered\",").count, 0);
    const Differences differences = against("approximated", "\"verdict\":\"recovered\",");
    assert_int_equal(differences.count, 1);
    assert_string_equal(differences.at[0], "the verdict is approximated, not recovered");
}

TEST(facets_and_free_form_faces_agree_with_themselves_but_not_when_moved) {
    const Triangles moved = lumpy_mesh();
    EACH (corner, moved) corner->x += 0.1;
    make_references(lumpy_mesh(), "");
    check(lumpy_mesh(), "", 0, "freeform");
    check(moved, "", 3, "free-form face");
    make_references(lumpy_mesh(), "--faceted");
    check(lumpy_mesh(), "--faceted", 0, "facets");
    check(moved, "--faceted", 3, "facets that are not expected");
}

TEST(two_half_cylinders_agree_with_a_whole_one) {
    const char *half = FORMAT("{'type':'cylinder','origin':[0,0,7],'axis':[0,0,-1],'radius':5,'area':%g}", PI * 50);
    const char *end = FORMAT("'type':'plane','axis':[0,0,1],'area':%g", PI * 25);
    const char *report =
        FORMAT("{'solids':1,'closed':true,'face_list':[%s,%s,{%s,'origin':[1,1,0]},{%s,'origin':[0,0,10]}]}", half,
               half, end, end);
    save("halves.json", bytes_of(replaced(report, "'", "\"")));
    save("pin.stl", binary_stl(test_arena(), usual_mesh(solid_cylinder(5, 10))));
    expect_exit(0, "mesh2brep pin.stl --expect halves.json");
}

TEST(each_input_of_a_batch_finds_its_own_reference) {
    save("a.stl", binary_stl(test_arena(), usual_mesh(plate(10, 4))));
    save("b.stl", binary_stl(test_arena(), usual_mesh(plate(20, 4))));
    expect_exit(0, "mesh2brep a.stl b.stl --report all.json && cp a.stl c.stl");
    expect_exit(0, "mesh2brep b.stl ./a.stl --expect all.json && mesh2brep a.stl b.stl --expect '{}.step'");
    assert_contains(expect_exit(1, "mesh2brep c.stl --expect all.json").err, "all.json: it has no line for c.stl");
}

TEST(a_reference_that_cannot_be_used_is_an_error) {
    static const char *const cases[][2] = {
        {"a drawing", "neither"},
        {"{\"solids\":", "not valid JSON"},
        {"{\"status\":\"error\"}", "no report of"},
        {"{\"solids\":1,\"face_list\":[{\"type\":\"cone\",\"area\":1}]}", "face 1 is not complete"},
        {"ISO-10303-21;\nHEADER;", "STEP file"}};
    save_plate("a.stl");
    for (int i = 0; i < COUNT(cases); i++) {
        save("bad", bytes_of(cases[i][0]));
        assert_contains(expect_exit(1, "mesh2brep a.stl --expect bad").err, cases[i][1]);
    }
}
