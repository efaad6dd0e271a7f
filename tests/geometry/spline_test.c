#include "geometry/spline.h"
#include "support/test.h"

static const double PARAMETERS[] = {0, 0.3, 1, 1.2, 2, 2.9, 3};

static Vec3 cubic(double t) { return vec3(t, t * t - 1, t * t * t); }

static Spline through_cubic(int count) {
    Vec3 points[COUNT(PARAMETERS)];
    for (int i = 0; i < COUNT(PARAMETERS); i++) points[i] = cubic(PARAMETERS[i]);
    return spline_interpolate(test_arena(), PARAMETERS, points, count);
}

TEST(it_passes_through_any_number_of_points) {
    for (int count = 2; count <= COUNT(PARAMETERS); count++) {
        const Spline spline = through_cubic(count);
        for (int i = 0; i < count; i++)
            assert_near(distance(spline_point(&spline, PARAMETERS[i], NULL), cubic(PARAMETERS[i])), 0, 1e-12);
    }
}

TEST(a_cubic_and_its_derivative_are_reproduced_between_the_points) {
    const Spline spline = through_cubic(COUNT(PARAMETERS));
    for (int i = 0; i <= 30; i++) {
        const double t = 0.1 * i;
        Vec3 derivative;
        assert_near(distance(spline_point(&spline, t, &derivative), cubic(t)), 0, 1e-11);
        assert_near(distance(derivative, vec3(1, 2 * t, 3 * t * t)), 0, 1e-10);
    }
}

TEST(a_closed_spline_stays_on_its_circle_wherever_it_is_begun) {
    enum { STEPS = 48 };
    double angles[STEPS + 1];
    Vec3 points[STEPS + 1];
    for (int i = 0; i <= STEPS; i++) {
        angles[i] = i * TURN / STEPS;
        points[i] = vec3(cos(angles[i]), sin(angles[i]), 0);
    }
    const Spline circle = spline_interpolate(test_arena(), angles, points, STEPS + 1);
    const double starts[] = {0, 1e-9, 2, angles[7], TURN - 1e-3, TURN};
    for (int i = 0; i < COUNT(starts); i++) {
        const Spline begun = spline_restart(test_arena(), &circle, starts[i]);
        assert_near(basis_start(&begun.basis), starts[i], 0);
        assert_near(basis_end(&begun.basis), starts[i] + TURN, 1e-12);
        for (int k = 0; k <= 100; k++) {
            const double t = starts[i] + k * TURN / 100;
            assert_near(distance(spline_point(&begun, t, NULL), vec3(cos(t), sin(t), 0)), 0, 2e-5);
        }
    }
}
