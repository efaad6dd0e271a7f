#include "products/drawing/section.h"

#include "products/drawing/contour.h"
#include "products/drawing/view.h"

// The triangles are cut this many sags beside the plane, so that a face or an edge in it lies clearly on one side.
static const double ASIDE = 0.03;

// A plane that is square to a coordinate axis keeps the other two coordinates, in their order.
static Frame plane_frame(Vec3 point, Vec3 normal, Vec3 along) {
    if (norm(reject(normal, WORLD.z)) == 0) return frame_with(scale(WORLD.z, point.z), WORLD.z, WORLD.x);
    if (norm(reject(normal, WORLD.y)) == 0) return frame_with(scale(WORLD.y, point.y), scale(WORLD.y, -1), WORLD.x);
    if (norm(reject(normal, WORLD.x)) == 0) return frame_with(scale(WORLD.x, point.x), WORLD.x, WORLD.y);
    return norm(along) > 0 ? frame_with(point, normal, along) : frame_about(point, normal);
}

static Frame frame_of(const Dimensions *dimensions, const CuttingPlane *cut) {
    if (cut->kind == CUT_MIDDLE) return plane_frame(dimensions->centre, dimensions->axes[2], dimensions->axes[0]);
    return plane_frame(cut->kind == CUT_CENTRED ? dimensions->centre : cut->point, cut->normal, WORLD.origin);
}

// The same for both triangles of a side.
static Vec3 crossing(Vec3 above, Vec3 below, double height) {
    return flattened(mix(above, below, (above.z - height) / (above.z - below.z)));
}

// With the material on their left, and their faces as their owners.
static Sides cut_triangles(Arena *arena, const View *view, double height) {
    Sides sides = {0};
    for (int t = 0; t < view->tiles.triangle_count; t++) {
        Side side = {.owner = view->tiles.face_of[t]};
        for (int c = 3 * t; c < 3 * t + 3; c++) {
            const Vec3 a = view_corner(view, c), b = view_corner(view, next_corner(c));
            if (a.z > height && b.z <= height) side.from = crossing(a, b, height);
            if (b.z > height && a.z <= height) side.to = crossing(b, a, height);
        }
        if (!same_point(side.from, side.to)) PUSH(arena, sides, side);
    }
    return sides;
}

typedef struct {
    Layer layer;
    Contour contour;
} Stroke;

typedef LIST(Stroke) Strokes;

static void cut_shell(Arena *arena, const View *view, double way, Strokes *strokes) {
    const Loops loops = join_sides(arena, cut_triangles(arena, view, way * ASIDE * view->sag));
    EACH (loop, loops) {
        if (is_closed(*loop) && is_sliver(*loop, view->sag)) continue;
        Guide *guides = NEW(arena, Guide, loop->count);
        for (int i = 0; i < loop->count; i++)
            guides[i] = (Guide){GUIDE_SECTION, &view->shell.faces.at[loop->at[i].owner], NULL};
        const Layer layer = !is_closed(*loop) ? LAYER_OPEN : loop_area(*loop) > 0 ? LAYER_OUTLINE : LAYER_HOLES;
        PUSH(arena, *strokes, (Stroke){layer, true_contour(arena, *loop, guides, view->sag)});
    }
}

Status draw_section(Run *run, const Model *model, const Dimensions *dimensions, const CuttingPlane *cut, Dxf *dxf) {
    const Frame frame = frame_of(dimensions, cut);
    View *views = NEW(run->scratch, View, model->shells.count);
    Box box = box_empty();
    for (int s = 0; s < model->shells.count; s++) {
        TRY(view_shell(run, &model->shells.at[s], &frame, &views[s]));
        box_include(&box, views[s].box.low);
        box_include(&box, views[s].box.high);
    }
    // A face in the plane shows what lies under it, unless that is nothing at all.
    Strokes strokes = {0};
    for (int way = -1; way <= 1 && !strokes.count; way += 2)
        for (int s = 0; s < model->shells.count; s++) cut_shell(run->scratch, &views[s], way, &strokes);
    if (!strokes.count)
        return FAIL(run, "the section \"%s\" cuts no material: the part lies from %.4g to %.4g mm off that plane",
                    cut->text, box.low.z, box.high.z);
    int open = 0;
    for (int outline = 0; outline < 2; outline++)
        EACH (stroke, strokes)
            if ((stroke->layer == LAYER_OUTLINE) == outline)
                dxf_contour(dxf, (Level){stroke->layer, 0}, stroke->contour);
    EACH (stroke, strokes) open += !stroke->contour.closed;
    if (open) WARN(run, "the section passes through openings; its contours on the layer OPEN are not closed: %d", open);
    return STATUS_OK;
}
