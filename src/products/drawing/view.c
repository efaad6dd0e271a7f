#include "products/drawing/view.h"

#include "model/move.h"
#include "products/drawing/contour.h"

Status view_shell(Run *run, const Shell *shell, const Frame *frame, View *view) {
    const Frame placement = frame_inverse(frame);
    *view = (View){.shell = shell_moved(run->scratch, shell, &placement), .box = box_empty()};
    EACH (edge, view->shell.edges) edge_include(&view->box, edge);
    view->sag = DRAWING_SAG * greater(box_diagonal(&view->box), cbrt(fabs(shell->volume)));
    Run brief = {.arena = run->scratch};
    if (kernel_tessellate(&brief, &view->shell, view->sag, &view->tiles) != STATUS_OK)
        return FAIL(run, "%s", brief.error);
    bool *tiled = NEW(run->scratch, bool, shell->faces.count);
    for (int t = 0; t < view->tiles.triangle_count; t++) tiled[view->tiles.face_of[t]] = true;
    for (int i = 0; i < view->tiles.point_count; i++) box_include(&view->box, view->tiles.points[i]);
    for (int f = 0; f < shell->faces.count; f++) {
        const Face *face = &shell->faces.at[f];
        const Vec3 at = shell->vertices.at[coedge_start(shell, face->wires.at[0].at)].point;
        if (!tiled[f])
            return FAIL(run, "could not draw the %s face at %s; try --faceted", face_type_name(face_type(face)),
                        text_of_place(run->arena, at));
    }
    return STATUS_OK;
}
