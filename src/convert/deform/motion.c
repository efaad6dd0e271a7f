// The best rigid motion between two sets of points (Horn 1987, "Closed-form solution of absolute orientation using
// unit quaternions").
#include "base/algebra.h"
#include "base/lapack.h"
#include "convert/deform/parts.h"

static double largest_miss(const Undeformed *part, Ints nodes, const Frame *motion) {
    double miss = 0;
    EACH (n, nodes) miss = greater(miss, distance(frame_point(motion, part->before.points.at[*n]), part->after[*n]));
    return miss;
}

static Vec3 turned(Vec3 v, const double quaternion[4]) {
    const Vec3 axis = {quaternion[1], quaternion[2], quaternion[3]};
    return add_scaled(v, cross(axis, add_scaled(cross(axis, v), v, quaternion[0])), 2);
}

static Frame best_rotation(const Matrix3 *covariance) {
    const double(*s)[3] = covariance->at;
    double n[4][4] = {{s[0][0] + s[1][1] + s[2][2], s[1][2] - s[2][1], s[2][0] - s[0][2], s[0][1] - s[1][0]},
                      {0, s[0][0] - s[1][1] - s[2][2], s[0][1] + s[1][0], s[2][0] + s[0][2]},
                      {0, 0, s[1][1] - s[0][0] - s[2][2], s[1][2] + s[2][1]},
                      {0, 0, 0, s[2][2] - s[0][0] - s[1][1]}};
    double quaternion[4];
    if (!greatest_eigenvector(n, quaternion)) return WORLD;
    return frame_with(WORLD.origin, unit(turned(WORLD.z, quaternion)), turned(WORLD.x, quaternion));
}

Frame best_motion(const Undeformed *part, Ints nodes, double *miss) {
    *miss = largest_miss(part, nodes, &WORLD);
    if (*miss <= part->accuracy) return WORLD;
    Vec3 from = {0, 0, 0}, to = {0, 0, 0};
    EACH (n, nodes) {
        from = add_scaled(from, part->before.points.at[*n], 1.0 / nodes.count);
        to = add_scaled(to, part->after[*n], 1.0 / nodes.count);
    }
    Matrix3 covariance = {0};
    EACH (n, nodes) matrix3_add_outer(&covariance, sub(part->before.points.at[*n], from), sub(part->after[*n], to), 1);
    Frame motion = best_rotation(&covariance);
    motion.origin = sub(to, frame_direction(&motion, from));
    *miss = largest_miss(part, nodes, &motion);
    return motion;
}
