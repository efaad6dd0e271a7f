#include "support/recovery.h"

// The rim of the bite is widest just below the flat top. A seam from either of its corners would cut across it.
TEST(a_seam_avoids_a_corner_at_which_an_edge_hooks_back) {
    const Solid *dome = solid_common(solid_sphere(18), solid_cylinder(30, 13));
    for (int latitude = 41; latitude <= 43; latitude++) {
        const Vec3 centre = vec3(-18 * cos(latitude * DEGREE), 0, 18 * sin(latitude * DEGREE));
        assert_same_faces(recover(solid_cut(dome, solid_moved(solid_sphere(5.4), centre))), 1e-4);
    }
}
