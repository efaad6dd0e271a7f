#include "model/move.h"

Frame frame_moved(const Frame *frame, const Frame *placement) {
    return (Frame){frame_point(placement, frame->origin), frame_direction(placement, frame->x),
                   frame_direction(placement, frame->y), frame_direction(placement, frame->z)};
}

Frame frame_inverse(const Frame *placement) {
    const Vec3 x = placement->x, y = placement->y, z = placement->z;
    return (Frame){frame_local(placement, vec3(0, 0, 0)), vec3(x.x, y.x, z.x), vec3(x.y, y.y, z.y),
                   vec3(x.z, y.z, z.z)};
}

Vec3 *points_moved(Arena *arena, const Vec3 *points, int count, const Frame *placement) {
    Vec3 *moved = NEW(arena, Vec3, count);
    for (int i = 0; i < count; i++) moved[i] = frame_point(placement, points[i]);
    return moved;
}

static const Sheet *sheet_moved(Arena *arena, const Sheet *sheet, const Frame *placement) {
    Sheet *moved = COPY(arena, sheet, 1);
    const int landmarks = sheet->landmarks.count;
    moved->poles = points_moved(arena, sheet->poles, sheet->u.count * sheet->v.count, placement);
    moved->landmarks =
        point_tree_build(arena, points_moved(arena, sheet->landmarks.points, landmarks, placement), landmarks);
    return moved;
}

Shell shell_moved(Arena *arena, const Shell *shell, const Frame *placement) {
    Shell moved = *shell;
    moved.vertices.at = COPY(arena, shell->vertices.at, moved.vertices.capacity = shell->vertices.count);
    moved.edges.at = COPY(arena, shell->edges.at, moved.edges.capacity = shell->edges.count);
    moved.faces.at = COPY(arena, shell->faces.at, moved.faces.capacity = shell->faces.count);
    EACH (vertex, moved.vertices) vertex->point = frame_point(placement, vertex->point);
    EACH (edge, moved.edges) {
        Spline *spline = &edge->curve.spline;
        edge->curve.frame = frame_moved(&edge->curve.frame, placement);
        if (edge->curve.kind == CURVE_SPLINE)
            spline->poles = points_moved(arena, spline->poles, spline->basis.count, placement);
    }
    EACH (face, moved.faces) {
        Surface *surface = &face->surface;
        surface->frame = frame_moved(&surface->frame, placement);
        if (surface->kind == SURFACE_SPLINE) surface->sheet = sheet_moved(arena, surface->sheet, placement);
    }
    return moved;
}
