// The macros, run by FreeCAD where that is installed.
#include "products/feature/parts.h"

#include <string.h>

// Gives what freecad_edit.py says of the document: as built, and after the change.
static const char *run_macro(const char *change, const char **changed) {
    if (shell("command -v freecadcmd").code) skip();
    expect_exit(0, FORMAT("rm -f facts; HOME=$PWD MACRO=part.FCMacro CHANGE=%s FACTS=facts freecadcmd '%s'", change,
                          source_path("tests/products/feature/write/freecad_edit.py")));
    const char *facts = load("facts").at;
    *changed = strchr(facts, '\n') + 1;
    assert_contains(facts, "\"failed\": []");
    if (*change) assert_contains(*changed, "\"failed\": []");
    return FORMAT("%.*s", (int)(*changed - facts), facts);
}

static const char *expect_built(const Solid *part, const char *change, const char *types) {
    recover(part);
    expect_exit(0, "mesh2brep --replay part.json -o edited.step --script part.FCMacro");
    const char *changed, *built = run_macro(change, &changed);
    assert_contains(built, FORMAT("\"types\": \"%s\"", types));
    assert_near(json_number(built, "volume") / solid_volume(part), 1,
                (*change ? 1 : 5) * VOLUME_SLACK); // its loft is another
    if (!*change) return built;
    assert_near(json_number(built, "loose_sketches"), 0, 0);
    assert_near(json_number(changed, "volume") / solid_volume(edited(change)), 1, 1e-6);
    return built;
}

TEST(a_cell_drives_constrained_sketches) {
    const char *built = expect_built(motor_plate(60, 22.5, 31, 4), "corner_radius=9",
                                     "Pad Hole MultiTransform LinearPattern LinearPattern Hole");
    assert_contains(built, "Equal Horizontal Radius Tangent Vertical");
    expect_built(keyed_hub(12), "bore=10", "Pad Hole");
    expect_built(drilled_plate(), "length=75", "Pad Hole Hole Hole");
}

TEST(each_kind_of_feature_has_its_like) {
    expect_built(flange(), "hole_count=7", "Revolution Hole PolarPattern");
    expect_built(rounded_block(), "length=50", "Pad Fillet");
    expect_built(chamfered_block(), "chamfer=3", "Pad Chamfer");
    expect_built(tray(50, 2), "wall=3", "Pad Thickness");
    expect_built(socketed_block(), "length=70", "Pad Hole Mirrored");
    expect_built(drafted_boss(), "length=50", "Pad Pad");
    expect_built(sliced_cone(), "", "Revolution Groove");
    expect_built(cam(), "", "Pad");
    expect_built(elbow(), "", "AdditivePipe");
    expect_built(duct(), "", "AdditiveLoft");
    expect_built(lumpy_plate(4), "hole_diameter=6", "FeatureBase Hole");
}

TEST(the_body_lies_where_the_part_does_and_names_stay_text) {
    const char *history = recover(solid_moved(solid_turned(solid_box(30, 20, 10), vec3(0, 0, 1), 30), vec3(0, 0, 7)));
    const char *name = "a \\\"b\\\"\\\\ =1+1 ''' \\u00e9";
    history = replaced(replaced(history, "\"part\"", FORMAT("\"%s\"", name)), "\"extrude1\"", FORMAT("\"%s\"", name));
    save("part.json", bytes_of(replaced(history, "length", "mm"))); // to FreeCAD a unit
    expect_exit(0, "mesh2brep --replay part.json -o edited.step --script part.FCMacro");
    const char *changed, *built = run_macro("B1=60", &changed);
    assert_contains(built, FORMAT("\"label\": \"%s\"", name));
    assert_near(json_number(built, "centre.0"), 15 * cos(PI / 6) - 10 * sin(PI / 6), 1e-4);
    assert_near(json_number(built, "centre.2"), 12, 1e-4);
    assert_near(json_number(changed, "volume"), 12000, 0.01);
}
