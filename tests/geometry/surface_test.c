#include "geometry/surface.h"
#include "support/test.h"

TEST(points_parameters_and_normals_agree_on_every_kind) {
    for (SurfaceKind kind = SURFACE_PLANE; kind <= SURFACE_TORUS; kind++) {
        const Surface surface = {.kind = kind,
                                 .frame = frame_about(vec3(1, -2, 3), unit(vec3(2, 1, 2))),
                                 .radius = kind == SURFACE_PLANE ? 0 : 5,
                                 .tube = kind == SURFACE_TORUS ? 2 : 0,
                                 .angle = kind == SURFACE_CONE ? 0.4 : 0};
        const Vec2 at = {-2.1, 0.7};
        const Vec3 point = surface_point(&surface, at), normal = unit(surface_area_vector(&surface, at));
        assert_near(surface_parameters(&surface, point).u, at.u, 1e-12);
        assert_near(surface_parameters(&surface, point).v, at.v, 1e-12);
        const Foot foot = surface_foot(&surface, add_scaled(point, normal, 0.25));
        assert_near(foot.distance, 0.25, 1e-12);
        assert_near(distance(foot.normal, normal), 0, 1e-12);
    }
}
