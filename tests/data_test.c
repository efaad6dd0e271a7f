// The reference parts give the dimensions in data/README.md.
#include "support/conversion.h"

static const double MM = 1e-4;

static ReadBack converted(const char *path, int faces, double volume) {
    const Conversion conversion = convert_file(source_path(path), (Request){.flags = M2B_STRICT});
    assert_sound(&conversion, 1);
    assert_int_equal(conversion.found.faces.count, faces);
    assert_near(conversion.found.volume, volume, 0.05);
    return conversion.found;
}

TEST(bracket) {
    const ReadBack found = converted("data/bracket.stl", 12, 21344.159);
    const double radii[] = {3, 5, 6};
    for (int i = 0; i < COUNT(radii); i++)
        assert_int_equal(faces_with_radius(&found, SURFACE_CYLINDER, radii[i], MM), 1);
    assert_near(fabs(only_surface(&found, SURFACE_CONE).angle) / DEGREE, 45, 1e-3);
}

TEST(ball_stud) {
    const ReadBack found = converted("data/ball-stud.stl", 7, 5407.966);
    assert_near(only_surface(&found, SURFACE_SPHERE).radius, 8, MM);
    assert_near(only_surface(&found, SURFACE_TORUS).radius, 7, MM);
    assert_near(only_surface(&found, SURFACE_TORUS).tube, 3, MM);
}

TEST(nut) {
    const ReadBack found = converted("data/nut.obj", 9, 1373.932);
    assert_near(only_surface(&found, SURFACE_CYLINDER).radius, 5, MM);
}

TEST(flange_scan) {
    const Conversion c = convert_file(source_path("data/flange-scan.stl"), (Request){.flags = M2B_STRICT});
    assert_sound(&c, 1);
    assert_int_equal(c.found.faces.count, 10);
    assert_int_equal(faces_with_radius(&c.found, SURFACE_CYLINDER, 2.5, MM), 4);
    assert_int_equal(faces_with_radius(&c.found, SURFACE_CYLINDER, 4, MM), 1);
    assert_near(json_number(c.report, "scan.departures.0.depth"), -0.35, 0.05);
}
