#include "products/feature/parameterise/walls.h"

enum { PROBES = 6 }; // on each face
// Every pair of faces is tried, so a part with more has no walls.
enum { MOST_FACES = 400 };

static bool run_together(const Part *part, const PartFace *a, const PartFace *b) {
    const Surface *first = &a->surface, *second = &b->surface;
    return first->kind == second->kind && (first->kind == SURFACE_PLANE || first->kind == SURFACE_CYLINDER) &&
           !a->face->reason && turns_about(part, b, &first->frame);
}

// From points of the smaller face, straight across to the other.
static Wall wall_between(const Part *part, int from, int to, const Vec3 *points) {
    const PartFace *a = &part->faces.at[from], *b = &part->faces.at[to];
    const double slack = 2 * part->tiling->widest + part->near;
    Wall wall = {.faces = {a, b}};
    for (const Vec3 *point = points; point < points + PROBES; point++) {
        const Foot foot = face_foot(b->face, *point);
        const Vec3 across = add_scaled(*point, foot.normal, -foot.distance),
                   step = scale(unit(sub(across, *point)), slack);
        if (fabs(foot.distance) < 3 * slack || dot(foot.normal, outward_normal(a->face, *point)) > 0) break;
        if (!touches_face(part->tiling, to, across, slack) ||
            tiling_crossings(part->tiling, add(*point, step), sub(across, step)))
            continue;
        wall.solid = foot.distance < 0;
        wall.area += a->face->area / PROBES;
    }
    return wall;
}

Walls opposite_faces(Arena *arena, Parts parts) {
    Walls walls = {0};
    EACH (part, parts)
        for (int a = 0; a < part->faces.count && part->faces.count <= MOST_FACES; a++) {
            const Vec3 *points = tiling_points(arena, part->tiling, a, PROBES);
            const Ranked own = {part->faces.at[a].face->area, a};
            for (int b = 0; b < part->faces.count; b++) {
                if (!ranks_before(own, (Ranked){part->faces.at[b].face->area, b}) ||
                    !run_together(part, &part->faces.at[a], &part->faces.at[b]))
                    continue;
                const Wall wall = wall_between(part, a, b, points);
                if (wall.area > 0) PUSH(arena, walls, wall);
            }
        }
    return walls;
}
