// Two triangles that were one flat quadrilateral are bent by rounding: at random, and never by more than it. A curved
// face bends them by far more, or by any amount.
#include "mesh/rounding.h"

#include "base/groups.h"

enum { PROBES = 3000, FEWEST_BENT = 20 };
// No rounding is looked for beyond this share of the size.
static const double COARSEST = 1e-5;
// Nearly all bends are below this quantile. It is a third of the rounding, and twice the lower quartile or more.
static const double NEARLY_ALL = 0.9, ROUNDING_RATIO = 3;
// From the first to the second number of times that, there are fewer than this share of as many bends.
static const double GAP_FROM = 2.5, GAP_TO = 15, IN_GAP = 0.1;

// The least by which the corners of an edge's two triangles must move to lie in one plane.
static double bend_at(const Mesh *mesh, int h) {
    const Vec3 a = corner_point(mesh, h), b = sub(corner_point(mesh, next_edge(h)), a),
               c = sub(corner_point(mesh, previous_edge(h)), a),
               d = sub(corner_point(mesh, previous_edge(mesh->twin[h])), a);
    const double areas = norm(cross(b, c)) + norm(cross(b, d)) + norm(cross(c, d)) + norm(cross(sub(c, b), sub(d, b)));
    return areas > 0 ? fabs(dot(cross(b, c), d)) / areas : 0;
}

double hidden_rounding(const Mesh *mesh, double precision, double size) {
    const int taken = min_int(PROBES, mesh->corners.count);
    double bends[PROBES];
    int count = 0;
    for (int i = 0; i < taken; i++) {
        const int h = spread_pick(i, taken, mesh->corners.count);
        if (mesh->twin[h] > h && (bends[count] = bend_at(mesh, h)) > precision / ROUNDING_RATIO) count++;
    }
    sort_doubles(bends, count);
    for (int next = FEWEST_BENT; next < count; next++) {
        if (bends[next - 1] > COARSEST * size) return precision;
        int in_gap = 0;
        const double most = bends[(int)(NEARLY_ALL * next)];
        if (bends[next] < GAP_FROM * most) continue;
        while (next + in_gap < count && bends[next + in_gap] < GAP_TO * most) in_gap++;
        const bool random = most > 2 * bends[next / 4] || bends[next / 4] < precision;
        if (in_gap < IN_GAP * next && random) return greater(precision, ROUNDING_RATIO * most);
    }
    return precision;
}
