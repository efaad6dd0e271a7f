#include "mesh/io/polygon.h"

#include "geometry/triangulate.h"

enum { MOST_CORNERS = 20000 }; // the time to triangulate grows with the square of this

Status soup_close_polygon(Run *run, Arena *arena, Soup *soup, int first) {
    const int count = soup->corners.count - first;
    if (soup->corners.count / 3 > MOST_TRIANGLES) return FAIL(run, "it has more than %d triangles", MOST_TRIANGLES);
    if (count == 3) return STATUS_OK;
    if (count > MOST_CORNERS) return FAIL(run, "a face has more than %d corners", MOST_CORNERS);
    const ArenaMark mark = arena_mark(run->scratch);
    const int *corners = COPY(run->scratch, soup->corners.at + first, count);
    Vec3 *points = NEW(run->scratch, Vec3, count);
    for (int i = 0; i < count; i++) points[i] = soup->points.at[corners[i]];
    const int *triangles = triangulate_polygon(run->scratch, points, count);
    soup->corners.count = first;
    for (int i = 0; i < 3 * (count - 2); i++) PUSH(arena, soup->corners, corners[triangles[i]]);
    arena_rewind(run->scratch, mark);
    return STATUS_OK;
}
