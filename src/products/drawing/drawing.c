#include "products/drawing/drawing.h"

#include "products/drawing/edges.h"
#include "products/drawing/flat.h"
#include "products/drawing/section.h"

static void draw_edges(Run *run, const Model *model, Dxf *dxf) {
    EACH (shell, model->shells) {
        const ArenaMark start = arena_mark(run->scratch);
        const Strokes strokes = shell_strokes(run->scratch, shell);
        EACH (stroke, strokes) dxf_edge(dxf, stroke->layer, &stroke->edge);
        arena_rewind(run->scratch, start);
    }
}

Status draw_model(Run *run, const Outcome *outcome, const Config *config, Bytes *file) {
    Dxf dxf = dxf_new(run->arena, (Unit)config->output.units);
    const ArenaMark start = arena_mark(run->scratch);
    Status status = STATUS_OK;
    if (config->drawing.section.kind != CUT_NONE)
        status = draw_section(run, &outcome->model, &outcome->dimensions, &config->drawing.section, &dxf);
    else if (config->drawing.flat)
        status = draw_flat(run, &outcome->model, &dxf);
    else
        draw_edges(run, &outcome->model, &dxf);
    arena_rewind(run->scratch, start);
    TRY(status);
    if (!dxf.count) WARN(run, "the drawing is empty, as the part has no edges");
    *file = dxf_file(&dxf);
    return STATUS_OK;
}
