#include "products/shop/axes.h"

#include "base/algebra.h"
#include "base/groups.h"
#include "geometry/polyline.h"
#include "products/align/datums.h"

// So many of the directions with the most area are tried as axes.
enum { CANDIDATES = 12 };

static Datums directions_of(Arena *scratch, const Shell *shells, int count) {
    Datums all = {0};
    for (const Shell *shell = shells; shell < shells + count; shell++)
        EACH (face, shell->faces)
            if (!face->reason && surface_has_direction(&face->surface))
                PUSH(scratch, all, (Datum){.direction = face->surface.frame.z, .weight = face->area});
    const Datums joined = joined_datums(scratch, all, false, 0);
    Ranking order = {0};
    for (int i = 0; i < joined.count; i++) PUSH(scratch, order, (Ranked){-joined.at[i].weight, i});
    sort_ranked(order.at, order.count);
    Datums sorted = {0};
    EACH (rank, order) PUSH(scratch, sorted, joined.at[rank->index]);
    return sorted;
}

static double area_along(Datums directions, const Frame *frame) {
    double area = 0;
    EACH (datum, directions) {
        const Vec3 d = frame_local(frame, datum->direction);
        if (greater(fabs(d.x), greater(fabs(d.y), fabs(d.z))) > cos(SAME_DIRECTION)) area += datum->weight;
    }
    return area;
}

// Of the edges, as they are seen along `view`, which may be zero.
static Eigen3 scatter_of(Arena *scratch, const Shell *shells, int count, Vec3 view) {
    Points points = {0};
    for (const Shell *shell = shells; shell < shells + count; shell++) {
        EACH (vertex, shell->vertices) PUSH(scratch, points, reject(vertex->point, view));
        EACH (edge, shell->edges)
            for (int i = 1, steps = edge_steps(edge); i < steps; i++)
                PUSH(scratch, points, reject(curve_point(&edge->curve, edge_parameter(edge, (double)i / steps)), view));
    }
    return principal_axes(points.at, points.count, &(Vec3){0});
}

Frame own_axes(Arena *scratch, const Shell *shells, int count) {
    if (!count) return WORLD;
    const ArenaMark start = arena_mark(scratch);
    const Datums directions = directions_of(scratch, shells, count);
    Frame best = WORLD;
    double most = 0;
    for (int i = 0; i < min_int(directions.count, CANDIDATES); i++)
        for (int k = i + 1; k < min_int(directions.count, CANDIDATES); k++) {
            const Frame frame = frame_with(WORLD.origin, directions.at[i].direction, directions.at[k].direction);
            const double area = area_along(directions, &frame);
            if (area > most) best = frame;
            most = greater(most, area);
        }
    if (directions.count < 2) { // what the faces leave open, the part's longest and shortest extents decide
        const Vec3 z = directions.count ? directions.at[0].direction : WORLD.origin;
        const Eigen3 scatter = scatter_of(scratch, shells, count, z);
        const Vec3 up = directions.count ? z : scatter.vector[0], along = scatter.vector[2];
        best = norm(cross(up, along)) > SAME_DIRECTION ? frame_with(WORLD.origin, up, along)
                                                       : frame_about(WORLD.origin, up);
    }
    arena_rewind(scratch, start);
    return best;
}
