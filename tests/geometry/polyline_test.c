#include "geometry/polyline.h"
#include "support/test.h"

static Vec3 on_circle(double angle) { return vec3(5 * cos(angle), 5 * sin(angle), 1); }

TEST(uneven_points_of_a_circle_give_the_circle) {
    const double angles[] = {0, 0.1, 0.4, 0.45, 0.8, 1};
    Vec3 points[COUNT(angles)], tangents[COUNT(angles)], along;
    for (int i = 0; i < COUNT(angles); i++) points[i] = on_circle(angles[i]);
    polyline_tangents(points, COUNT(angles), false, tangents);
    for (int i = 0; i < COUNT(angles); i++)
        assert_near(distance(tangents[i], vec3(-sin(angles[i]), cos(angles[i]), 0)), 0, 1e-3);
    for (int i = 1; i < COUNT(angles); i++) {
        const Vec3 middle = arc_point(points[i - 1], tangents[i - 1], points[i], tangents[i], 0.5, &along);
        assert_near(distance(middle, on_circle((angles[i - 1] + angles[i]) / 2)), 0, 1e-3);
    }
}
