#include "geometry/meet.h"

#include "base/algebra.h"

enum { MOST_STEPS = 8 };

// The sum of squared sines below which normals count as one: about two surfaces that cross at 0.3 degrees.
static const double TANGENT = 1.5e-5;
// A step of this share of the reach ends the search.
static const double SETTLED = 1e-7;

Vec3 surfaces_meet(const Surface *const *surfaces, int count, Vec3 start, double reach) {
    Vec3 point = start;
    for (int step = 0; step < MOST_STEPS; step++) {
        Matrix3 normals = {0};
        Vec3 pull = {0, 0, 0};
        for (int i = 0; i < count; i++) {
            const Foot foot = surface_foot(surfaces[i], point);
            matrix3_add_outer(&normals, foot.normal, foot.normal, 1);
            pull = add_scaled(pull, foot.normal, -foot.distance);
        }
        const Eigen3 eigen = matrix3_eigen(&normals);
        const Vec3 before = point;
        for (int k = 2; k >= 0 && eigen.value[k] > TANGENT; k--) {
            const Vec3 moved = add_scaled(point, eigen.vector[k], dot(pull, eigen.vector[k]) / eigen.value[k]);
            // The way onto the surfaces stays open when a move along them has used up the reach.
            if (distance(moved, start) <= (k == 2 ? 2 : 1) * reach) point = moved;
        }
        if (distance(point, before) <= SETTLED * reach) break;
    }
    return point;
}
