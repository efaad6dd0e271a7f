// Histories that a user has written or broken.
#include "products/feature/written.h"

static void expect_refusal(const char *history, const char *words) {
    save("broken.json", bytes_of(history));
    const Ran ran = expect_exit(1, "mesh2brep --replay broken.json -o broken.step");
    assert_contains(ran.err, "broken.json");
    assert_contains(ran.err, words);
    assert_false(exists("broken.step"));
}

TEST(trims_keep_the_inside_of_a_cylinder_or_a_sphere) {
    assert_near(solid_volume(replay(block_with("'type': 'trim', 'surface': 'cylinder', 'diameter': 8, " PLANE))),
                PI * 16 * 10, 1e-3);
    assert_near(solid_volume(replay(block_with("'type': 'trim', 'surface': 'sphere', 'diameter': 12, " PLANE))),
                PI * 144, 1e-3);
}

TEST(a_broken_feature_is_named) {
    static const char *const cases[][2] = {
        {"'type': 'emboss'", "\"type\" must be one of extrude,"},
        {"'type': 'trim', 'surface': 'Plane', " PLANE,
         "\"surface\" must be one of plane, cylinder, sphere, not \"Plane\""},
        {"'type': 'hole', 'diameter': -2, 'through': true, 'centers': [[0, 0]], " PLANE,
         "\"diameter\" must be a number above 0 and at most 1e+08, not -2"},
        {"'type': 'hole', 'diameter': 2, 'deep': 3, 'centers': [[0, 0]], " PLANE, "it has no size called \"deep\""},
        {"'type': 'hole', 'diameter': 2, 'centers': [[0, 0]], " PLANE, "it needs either a \"depth\""},
        {"'type': 'hole', 'diameter': 2, 'depth': 3, 'centers': [[0]], " PLANE,
         "\"centers\" must give 2 coordinates, not [0]"},
        {"'type': 'hole', 'diameter': 2, 'depth': 3, 'centers': [[0, 0]]", "\"plane\" must have"},
        {"'type': 'pattern', 'feature': 'other', 'count': 3, 'spacing': 5, " PLANE, "\"feature\" must name an earlier"},
        {"'type': 'fillet', 'radius': 50, 'edges': [[15, 10, 5]]", ""},
        {"'type': 'extrude', 'operation': 'add', 'depth': 2, 'profiles': [{'outline': []}], " PLANE,
         "\"outline\" must list"},
    };
    for (int i = 0; i < COUNT(cases); i++)
        expect_refusal(block_with(cases[i][0]), FORMAT("feature 2 (mine): %s", cases[i][1]));
}

TEST(a_file_that_is_no_history_is_refused) {
    expect_refusal("{\"version\": 1,", "not valid JSON");
    expect_refusal("{\"version\": 3, \"features\": []}", "\"version\" 1 or 2, not 3");
    expect_refusal("{\"version\": 1, \"features\": [7]}", "feature 1 (feature1)");
    expect_refusal(replaced(block_with(""), ", }", "}"), "feature 2 (mine)");
}
