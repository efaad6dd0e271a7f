// The scripts, run by the real CadQuery. tests/products/feature/write/cadquery installs that, and names its Python in
// CADQUERY_PYTHON.
#include "products/feature/parts.h"

static const Solid *run_script(const char *script) {
    save("run.py", bytes_of(FORMAT("%s\ncq.exporters.export(result, 'script.step')\n", script)));
    expect_exit(0, "\"${CADQUERY_PYTHON:?}\" run.py");
    return solid_load("script.step");
}

static void expect_as_replayed(const Solid *part) {
    const Solid *replayed = replay(recover(part));
    expect_same(run_script(load("part.py").at), replayed);
}

TEST(each_kind_of_feature_gives_the_solid_of_the_replay) {
    expect_as_replayed(drilled_plate());
    expect_as_replayed(solid_turned(flange(), vec3(1, 2, 3), 40));
    expect_as_replayed(grid_plate());
    expect_as_replayed(rounded_block());
    expect_as_replayed(chamfered_block());
    expect_as_replayed(drafted_boss());
    expect_as_replayed(sliced_cone());
    expect_as_replayed(sector());
    expect_as_replayed(cam());
    expect_as_replayed(elbow());
    expect_as_replayed(duct());
    expect_as_replayed(tray(50, 2));
    expect_as_replayed(socketed_block());
    expect_as_replayed(lumpy_plate(4));
    expect_as_replayed(solid_group(solid_box(20, 20, 5), solid_moved(solid_cylinder(4, 12), vec3(40, 0, 0))));
}

TEST(a_parameter_or_a_dimension_at_the_top_drives_the_solid) {
    recover(keyed_hub(12));
    expect_same(run_script(replaced(load("part.py").at, "\nbore = 12\n", "\nbore = 10\n")), keyed_hub(10));
    recover(drill(solid_box(30, 20, 10), 10, 10, 6));
    expect_same(run_script(replaced(load("part.py").at, "hole1_diameter = bore\n", "hole1_diameter = 9\n")),
                drill(solid_box(30, 20, 10), 10, 10, 9));
}

TEST(a_parameter_may_have_a_name_that_python_needs) {
    const Solid *plate = drill(solid_box(30, 20, 10), 10, 10, 6);
    save("named.json", bytes_of(replaced(replaced(recover(plate), "bore", "import"), "length", "holes")));
    expect_exit(0, "mesh2brep --replay named.json -o named.step --script named.py");
    expect_same(run_script(load("named.py").at), plate);
}

TEST(a_name_stays_text) {
    const char *history = recover(sector());
    save("named.json", bytes_of(replaced(history, "\"part\"", "\"a \\\"b\\\"\\\\\\nsecond line\"")));
    expect_exit(0, "mesh2brep --replay named.json -o named.step --script named.py");
    expect_same(run_script(FORMAT("%s\nassert PART == 'a \"b\"\\\\\\nsecond line'", load("named.py").at)), sector());
}
