#include "mesh/curvature/curvature.h"

Curvature principal_curvatures(const Frame *frame, double xx, double xy, double yy) {
    const double mean = (xx + yy) / 2, side = copysign(1, mean), spread = side * hypot((xx - yy) / 2, xy);
    const double turn = atan2(2 * side * xy, side * (xx - yy)) / 2;
    return (Curvature){mean + spread, mean - spread, frame_direction(frame, vec3(cos(turn), sin(turn), 0))};
}

static Curvature of_facet(const Mesh *mesh, const Patches *patches, const Facet *facet) {
    const Frame frame = frame_about(facet->centre, facet->normal);
    double xx = 0, xy = 0, yy = 0;
    EACH (link, facet->links) {
        if (!is_smooth(patches, link) || !(facet->area > 0)) continue;
        const Vec3 edge = unit(edge_vector(mesh, link->edge));
        // The two facets share the bend by their areas, so that a large plane takes up a fillet's first bend.
        const double bend = link->angle * link->length / (facet->area + patches->facets.at[link->facet].area);
        const double x = dot(edge, frame.x), y = dot(edge, frame.y);
        xx += bend * x * x;
        xy += bend * x * y;
        yy += bend * y * y;
    }
    return principal_curvatures(&frame, xx, xy, yy);
}

Curvature *estimate_curvature(Run *run, const Mesh *mesh, const Patches *patches) {
    Curvature *curvature = NEW(run->arena, Curvature, patches->facets.count);
    for (int f = 0; f < patches->facets.count; f++) curvature[f] = of_facet(mesh, patches, &patches->facets.at[f]);
    return curvature;
}
