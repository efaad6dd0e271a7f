#include "products/report/drawing.h"

#include "products/report/drawing_edges.h"
#include "products/report/drawing_flat.h"

static void draw_edges(Run *run, const Model *model, Dxf *dxf) {
    EACH (shell, model->shells) {
        const ArenaMark start = arena_mark(run->scratch);
        const Strokes strokes = shell_strokes(run->scratch, shell);
        EACH (stroke, strokes) dxf_edge(dxf, stroke->layer, &stroke->edge);
        arena_rewind(run->scratch, start);
    }
}

Status report_drawing(Run *run, const Outcome *outcome, const Config *config, Bytes *file) {
    Dxf dxf = dxf_new(run->arena, (Unit)config->output.units);
    if (config->drawing.flat)
        TRY(draw_flat(run, &outcome->model, &dxf));
    else
        draw_edges(run, &outcome->model, &dxf);
    if (!dxf.count) WARN(run, "the drawing is empty, as the part has no edges");
    *file = dxf_file(&dxf);
    return STATUS_OK;
}
