// The scripts, run by the real CadQuery. tests/products/feature/cadquery installs that, and names its Python in
// CADQUERY_PYTHON.
#include "products/feature/parts.h"

static const Solid *run_script(const char *script) {
    save("run.py", bytes_of(FORMAT("%s\ncq.exporters.export(result, 'script.step')\n", script)));
    expect_exit(0, "\"${CADQUERY_PYTHON:?}\" run.py");
    return solid_load("script.step");
}

static void expect_same(const Solid *a, const Solid *b) {
    assert_near(solid_volume(a) / solid_volume(b), 1, VOLUME_SLACK);
    assert_int_equal(solid_face_count(a), solid_face_count(b));
    const SolidEdges edges = solid_edges(test_arena(), a);
    EACH (edge, edges) assert_near(solid_distance(b, edge->middle), 0, 0.01);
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
}

TEST(a_dimension_at_the_top_drives_the_solid) {
    recover(drill(solid_box(30, 20, 10), 10, 10, 6));
    expect_same(run_script(replaced(load("part.py").at, "hole1_diameter = 6\n", "hole1_diameter = 9\n")),
                drill(solid_box(30, 20, 10), 10, 10, 9));
}

TEST(a_name_stays_text) {
    const char *history = recover(sector());
    save("named.json", bytes_of(replaced(history, "\"part\"", "\"a \\\"b\\\"\\\\\\nsecond line\"")));
    expect_exit(0, "mesh2brep --replay named.json -o named.step --script named.py");
    expect_same(run_script(FORMAT("%s\nassert PART == 'a \"b\"\\\\\\nsecond line'", load("named.py").at)), sector());
}
