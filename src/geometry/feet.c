#include "geometry/feet.h"

#include <string.h>

VECTORISED void surface_offsets(const Surface *surface, const Vec3 *points, int count, double *offsets) {
    const Primed p = primed(surface);
    for (int i = 0; i < count; i += QUAD) {
        const Quad four = quad_foot(p, quad3_load(points + i, count - i)).distance;
        memcpy(offsets + i, &four, sizeof four);
    }
}

VECTORISED void surface_feet(const Surface *surface, const Vec3 *points, int count, Foot *feet) {
    const Primed p = primed(surface);
    for (int i = 0; i < count; i += QUAD) {
        const QuadFoot four = quad_foot(p, quad3_load(points + i, count - i));
        for (int k = 0; k < QUAD; k++) feet[i + k] = (Foot){four.distance[k], quad3_lane(four.normal, k)};
    }
}
