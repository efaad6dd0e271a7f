#include "products/drawing/flat.h"

#include "base/groups.h"
#include "products/drawing/layout.h"
#include "products/drawing/shadow.h"

// A layer's name gives its depth in these steps of the drawing's unit, and equal names are one layer.
static const double DEPTH_STEPS = 1e3, INCH_DEPTH_STEPS = 1e4;

// The floors that are seen from one side.
typedef struct {
    const Shadow *shadow;
    int side;
    int *level_of;       // each cell; -1 unless it shows a floor under the highest point
    LIST(double) depths; // of each level, in the drawing's unit; rising
} Floors;

static Floors find_floors(Arena *arena, const Shadow *shadow, int side, Unit unit) {
    const View *view = shadow->view;
    const int count = shadow->overlay.inner.count;
    const double steps = unit == UNIT_INCH ? INCH_DEPTH_STEPS : DEPTH_STEPS;
    double *depth_of = NEW(arena, double, view->shell.faces.count); // a floor that leans a little has one depth too
    Ranking order = {0};
    for (int c = 0; c < count; c++) {
        const int f = shadow->cells[c].faces[side];
        if (f < 0 || !is_floor(&view->shell.faces.at[f], WORLD.z)) continue;
        const double depth =
            fabs(shadow->cells[c].heights[side] - (side == FRONT ? view->box.high.z : view->box.low.z));
        if (depth_of[f] == 0) depth_of[f] = depth;
        const double lean = norm(flattened(view->shell.faces.at[f].surface.frame.z)) * box_diagonal(&view->box);
        if (depth_of[f] > view->sag + lean)
            PUSH(arena, order, (Ranked){round(depth_of[f] / unit_millimetres(unit) * steps) / steps, c});
    }
    sort_ranked(order.at, order.count);
    Floors floors = {shadow, side, .level_of = ints_filled(arena, count, -1)};
    for (int i = 0; i < order.count; i++) {
        if (i == 0 || order.at[i].key > order.at[i - 1].key) PUSH(arena, floors.depths, order.at[i].key);
        floors.level_of[order.at[i].index] = floors.depths.count - 1;
    }
    return floors;
}

// A gap in a floor is an island if something stands in it. If it only goes deeper, the cutter may pass over it.
static bool is_island(const Floors *floors, Sides loop) {
    const Shadow *shadow = floors->shadow;
    const double way = floors->side == FRONT ? 1 : -1, floor = shadow->cells[loop.at[0].owner].heights[floors->side];
    Box box = box_empty();
    EACH (side, loop) box_include(&box, side->from);
    for (int c = 0; c < shadow->overlay.inner.count; c++) {
        const Cell *cell = &shadow->cells[c];
        const Vec3 at = shadow->overlay.inner.at[c];
        if (cell->faces[floors->side] >= 0 && way * (cell->heights[floors->side] - floor) > shadow->view->sag &&
            boxes_overlap(&box, &(Box){at, at}) && loop_holds(loop, at))
            return true;
    }
    return false;
}

static void draw_pockets(Run *run, const Shadow *shadow, int side, Dxf *dxf) {
    const Floors floors = find_floors(run->scratch, shadow, side, dxf->unit);
    const Loops *borders = shadow_borders(run->scratch, shadow, floors.level_of, floors.depths.count);
    for (int level = 0; level < floors.depths.count; level++) {
        const Level layer = {side == FRONT ? LAYER_POCKET : LAYER_BACK, floors.depths.at[level]};
        EACH (loop, borders[level])
            if (loop_area(*loop) > 0 || is_island(&floors, *loop))
                dxf_contour(dxf, layer, shadow_contour(run->scratch, shadow, *loop));
    }
}

// The holes come first: once its outline is cut, a part may shift.
static void draw_outline(Arena *arena, const Shadow *shadow, Dxf *dxf) {
    int *covered = NEW(arena, int, shadow->overlay.inner.count);
    for (int c = 0; c < shadow->overlay.inner.count; c++) covered[c] = shadow->cells[c].faces[FRONT] < 0 ? -1 : 0;
    const Loops loops = *shadow_borders(arena, shadow, covered, 1);
    for (int outer = 0; outer < 2; outer++)
        EACH (loop, loops)
            if ((loop_area(*loop) > 0) == outer)
                dxf_contour(dxf, (Level){outer ? LAYER_OUTLINE : LAYER_HOLES, 0}, shadow_contour(arena, shadow, *loop));
}

// What a part that is cut from the drawing would lack.
typedef struct {
    int count;
    const Shell *shell;
    const Face *largest;
} Omitted;

static void omit(Omitted *omitted, const Shell *shell, const Face *face) {
    if (!omitted->count++ || face->area > omitted->largest->area) *omitted = (Omitted){omitted->count, shell, face};
}

static void find_omitted(Arena *arena, const Shell *shell, const Shadow *shadow, Omitted *omitted) {
    const Shell *seen = &shadow->view->shell;
    bool *visible = NEW(arena, bool, shell->faces.count);
    for (int c = 0; c < shadow->overlay.inner.count; c++)
        for (int side = BACK; side <= FRONT && shadow->cells[c].faces[side] >= 0; side++)
            visible[shadow->cells[c].faces[side]] = true;
    for (int f = 0; f < shell->faces.count; f++) {
        const Face *face = &seen->faces.at[f];
        if (is_floor(face, WORLD.z) ? !visible[f] : !is_seen_edge_on(seen, face, WORLD.z))
            omit(omitted, shell, &shell->faces.at[f]);
    }
}

Status draw_flat(Run *run, const Model *model, Dxf *dxf) {
    const Frame *frames = lay_out(run->scratch, model);
    Omitted omitted = {0};
    EACH (shell, model->shells) {
        if (shell->cavity_of >= 0) {
            EACH (face, shell->faces) omit(&omitted, shell, face);
            continue;
        }
        const ArenaMark start = arena_mark(run->scratch);
        View view;
        Shadow shadow;
        TRY(view_shell(run, shell, &frames[shell - model->shells.at], &view));
        TRY(cast_shadow(run, &view, &shadow));
        draw_pockets(run, &shadow, FRONT, dxf);
        draw_pockets(run, &shadow, BACK, dxf);
        draw_outline(run->scratch, &shadow, dxf);
        find_omitted(run->scratch, shell, &shadow, &omitted);
        arena_rewind(run->scratch, start);
    }
    if (!omitted.count) return STATUS_OK;
    const Vec3 at = omitted.shell->vertices.at[coedge_start(omitted.shell, omitted.largest->wires.at[0].at)].point;
    WARN(
        run,
        "faces that slope or are hidden, and that the flat drawing does not show: %d; the largest is the %s face at %s",
        omitted.count, face_type_name(face_type(omitted.largest)), text_of_place(run->arena, at));
    return STATUS_OK;
}
