#include "geometry/section.h"
#include "support/test.h"

static Surface upright(SurfaceKind kind, double degrees) {
    return (Surface){
        .kind = kind, .frame = frame_about(vec3(0, 0, 0), vec3(0, 0, 1)), .radius = 5, .angle = degrees * DEGREE};
}

// The plane passes through a point of the surface, and its normal leans from the axis by `tilt` degrees.
static Curve cut(Surface surface, double tilt, CurveKind kind) {
    const Vec3 near = vec3(3, 4, 0);
    const Surface plane = surface_plane(near, vec3(sin(tilt * DEGREE), 0, cos(tilt * DEGREE)));
    Curve curve;
    assert_true(surface_section(&surface, &plane.frame, near, &curve));
    assert_int_equal(curve.kind, kind);
    const double start = curve_parameter(&curve, near);
    assert_near(distance(curve_point(&curve, start), near), 0, 1e-9);
    for (int i = -5; i <= 5; i++) {
        const Vec3 point = curve_point(&curve, start + 0.2 * i);
        assert_near(surface_distance(&surface, point), 0, 1e-9);
        assert_near(surface_distance(&plane, point), 0, 1e-9);
    }
    return curve;
}

TEST(a_plane_cuts_a_plane_in_a_line) {
    assert_near(fabs(cut(upright(SURFACE_PLANE, 0), 30, CURVE_LINE).frame.x.y), 1, 1e-12);
}

TEST(a_plane_cuts_a_sphere_in_a_circle) {
    assert_near(cut(upright(SURFACE_SPHERE, 0), 90, CURVE_CIRCLE).major, 4, 1e-12);
}

TEST(a_plane_cuts_a_cylinder_in_an_ellipse) {
    const Curve ellipse = cut(upright(SURFACE_CYLINDER, 0), 60, CURVE_ELLIPSE);
    assert_near(ellipse.major, 10, 1e-9);
    assert_near(ellipse.minor, 5, 1e-9);
}

TEST(the_tilt_decides_the_section_of_a_cone) {
    cut(upright(SURFACE_CONE, 30), 40, CURVE_ELLIPSE);
    cut(upright(SURFACE_CONE, 30), 60, CURVE_PARABOLA);
    const Curve hyperbola = cut(upright(SURFACE_CONE, 30), 90, CURVE_HYPERBOLA);
    assert_near(hyperbola.minor / hyperbola.major, tan(30 * DEGREE), 1e-12);
}

TEST(a_torus_has_circles_along_and_across_its_tube) {
    Surface torus = upright(SURFACE_TORUS, 0);
    torus.tube = 2;
    Curve circle;
    assert_true(surface_parallel(&torus, vec3(0, 7, 0), &circle));
    assert_near(circle.major, 7, 1e-12);
    assert_true(surface_meridian(&torus, vec3(0, 7, 0), &circle));
    assert_near(circle.major, 2, 1e-12);
    assert_near(distance(circle.frame.origin, vec3(0, 5, 0)), 0, 1e-12);
}
