#include "support/parsing.h"

#define POINTS "v 0 0 0\nv 2 0 0\nv 0 3 0\n"

TEST(a_face_is_read_in_each_of_its_forms) {
    static const char *const files[] = {
        POINTS "f 1 2 3",
        POINTS "vt 0 0\nvn 0 0 1\nf 1/1/1 2//1 3/1\n",
        POINTS "f -3 -2 -1\nv 9 9 9\n",
        POINTS "f 1 \\\r\n 2 3 # a comment\r\n",
        POINTS "f\\\n1 2 \\ \n3\n",
        POINTS "fo 1 2 3\n",
        POINTS "g left \\\nf v\nl 1 \\\nv\nf 1 2 3\n",
        "# from C:\\parts\\\n" POINTS "s 1 # C:\\\nf 1 2 3\n",
        "f 1 2 3\n" POINTS,
        "# a comment\nmtllib lost.mtl\no Part\n" POINTS "g side\nusemtl red\ns off\nl 1 2\nf 1 2 3\n",
        "v 0 0 0 1 0.5 0\nv 2.0e0 0 0 1\nv 0 3,0 0\nf 1 2 3\n",
    };
    const Vec3 corners[] = {{0, 0, 0}, {2, 0, 0}, {0, 3, 0}};
    for (int i = 0; i < COUNT(files); i++) assert_corners(parsed(bytes_of(files[i])), corners, 3);
}

TEST(a_continued_name_is_one_name) {
    assert_string_equal(parsed(bytes_of(POINTS "g left \\\r\nwing #2\nf 1 2 3\n")).objects.at[0].name, "left wing #2");
}

TEST(what_is_no_polygon_is_never_dropped_in_silence) {
    static const char *const surfaces[] = {"surf 0 1 0 1 1 2 3 3", "bsp 1 2 3", "bzp 1 2 3", "cdp 1 2 3"};
    for (int i = 0; i < COUNT(surfaces); i++)
        assert_contains(refusal(bytes_of(FORMAT(POINTS "f 1 2 3\n%s\n", surfaces[i]))), "line 5: a free-form surface");
    assert_contains(refusal(bytes_of(POINTS "f 1 2 3\ncall lid.obj\n")), "line 5: \"call\" takes geometry");
    parsed(bytes_of(POINTS "f 1 2 3\ncstype bspline\ndeg 1\ncurv 0 1 1 2\nparm u 0 0 1 1\nend\n"));
    assert_int_equal(test_run()->warnings.count, 1);
    assert_contains(test_run()->warnings.at[0], "1 free-form curve is left out");
}

TEST(a_concave_polygon_is_covered_once) {
    const Soup soup = parsed(bytes_of("v 4 0 0\nv 4 1 0\nv 1 1 0\nv 1 4 0\nv 0 4 0\nv 0 0 0\nf 1 2 3 4 5 6\n"));
    assert_int_equal(soup.corners.count, 12);
    double area = 0;
    for (int i = 0; i < soup.corners.count; i += 3) {
        const Vec3 a = soup_corner(&soup, i);
        area += norm(cross(sub(soup_corner(&soup, i + 1), a), sub(soup_corner(&soup, i + 2), a))) / 2;
    }
    assert_near(area, 7, 1e-12);
}

TEST(damage_is_refused_with_its_line) {
    static const char *const cases[][2] = {
        {POINTS "f 1 2 4\n", "line 4: a face uses vertex 4, and there are 3"},
        {POINTS "f 0 1 2\n", "line 4: a face uses vertex 0"},
        {POINTS "f -4 1 2\n", "line 4: a face uses vertex -4"},
        {POINTS "f 1 2\n", "line 4: a face needs three vertices"},
        {POINTS "f 1 2 x\n", "line 4: a face needs vertex numbers"},
        {POINTS "v 1 2\nf 1 2 3\n", "line 4: a vertex needs three numbers"},
        {POINTS, "3 points and no faces. Make a mesh of the point cloud"},
    };
    for (int i = 0; i < COUNT(cases); i++) assert_contains(refusal(bytes_of(cases[i][0])), cases[i][1]);
}
