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

Curve curve_moved(Arena *arena, Curve curve, const Frame *placement) {
    curve.frame = frame_moved(&curve.frame, placement);
    if (curve.kind == CURVE_SPLINE)
        curve.spline.poles = points_moved(arena, curve.spline.poles, curve.spline.basis.count, placement);
    return curve;
}

Surface surface_moved(Arena *arena, Surface surface, const Frame *placement) {
    surface.frame = frame_moved(&surface.frame, placement);
    if (surface.kind == SURFACE_SPLINE) surface.sheet = sheet_moved(arena, surface.sheet, placement);
    return surface;
}

Shell shell_copy(Arena *arena, const Shell *shell) {
    Shell copy = *shell;
    copy.vertices.at = COPY(arena, shell->vertices.at, copy.vertices.capacity = shell->vertices.count);
    copy.edges.at = COPY(arena, shell->edges.at, copy.edges.capacity = shell->edges.count);
    copy.faces.at = COPY(arena, shell->faces.at, copy.faces.capacity = shell->faces.count);
    copy.threads.at = COPY(arena, shell->threads.at, copy.threads.capacity = shell->threads.count);
    return copy;
}

Shell shell_moved(Arena *arena, const Shell *shell, const Frame *placement) {
    const Shell moved = shell_copy(arena, shell);
    EACH (vertex, moved.vertices) vertex->point = frame_point(placement, vertex->point);
    EACH (edge, moved.edges) edge->curve = curve_moved(arena, edge->curve, placement);
    EACH (thread, moved.threads) thread->frame = frame_moved(&thread->frame, placement);
    EACH (face, moved.faces) face->surface = surface_moved(arena, face->surface, placement);
    return moved;
}

Model model_moved(Arena *arena, const Model *model, const Frame *placement) {
    Model moved = {.name = model->name};
    EACH (shell, model->shells) PUSH(arena, moved.shells, shell_moved(arena, shell, placement));
    return moved;
}
