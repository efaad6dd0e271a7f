#include "geometry/feet.h"
#include "support/test.h"

static Surface slanted(SurfaceKind kind) {
    return (Surface){.kind = kind,
                     .frame = frame_about(vec3(1, -2, 3), unit(vec3(2, 1, 2))),
                     .radius = kind == SURFACE_PLANE ? 0 : 5,
                     .tube = kind == SURFACE_TORUS ? 2 : 0,
                     .angle = kind == SURFACE_CONE ? 0.4 : 0};
}

TEST(points_parameters_and_normals_agree_on_every_kind) {
    for (SurfaceKind kind = SURFACE_PLANE; kind <= SURFACE_TORUS; kind++) {
        const Surface surface = slanted(kind);
        const Vec2 at = {-2.1, 0.7};
        const Vec3 point = surface_point(&surface, at), normal = unit(surface_area_vector(&surface, at));
        assert_near(surface_parameters(&surface, point).u, at.u, 1e-12);
        assert_near(surface_parameters(&surface, point).v, at.v, 1e-12);
        const Foot foot = surface_foot(&surface, add_scaled(point, normal, 0.25));
        assert_near(foot.distance, 0.25, 1e-12);
        assert_near(distance(foot.normal, normal), 0, 1e-12);
    }
}

TEST(feet_that_are_found_together_are_those_found_alone_on_the_axis_too) {
    enum { POINTS = 11, ROOM = 12 };
    for (SurfaceKind kind = SURFACE_PLANE; kind <= SURFACE_TORUS; kind++) {
        const Surface surface = slanted(kind);
        Vec3 points[POINTS] = {surface.frame.origin};
        for (int i = 1; i < POINTS; i++) points[i] = vec3(7 * sin(i), i - 4, 3 * cos(5 * i));
        Foot feet[ROOM];
        double offsets[ROOM];
        surface_feet(&surface, points, POINTS, feet);
        surface_offsets(&surface, points, POINTS, offsets);
        for (int i = 0; i < POINTS; i++) {
            const Foot alone = surface_foot(&surface, points[i]);
            assert_near(offsets[i], alone.distance, 0);
            assert_near(feet[i].distance, alone.distance, 0);
            assert_near(distance(feet[i].normal, alone.normal), 0, 0);
        }
    }
}
