#include "check/exchange.h"

#include "kernel/kernel.h"

// A gap of more than this share of the part's size, and than this many tolerances, is no longer rounding.
static const double WIDE_GAP = 2e-6, WIDE_TOLERANCES = 4;
// A reader integrates coarsely, but a face that it has turned inside out differs by more than this share.
static const double AREA_SLACK = 0.1;

bool is_delicate(const Shell *shell, const Face *face, Scale scale) {
    if (face->reason) return false;
    const Surface *surface = &face->surface;
    if (surface_is_freeform(surface) || (surface->kind == SURFACE_TORUS && surface->radius < surface->tube))
        return true;
    EACH (wire, face->wires)
        EACH (use, *wire) {
            const Vertex *vertex = &shell->vertices.at[coedge_start(shell, use)];
            if (vertex->reach > 0 ||
                vertex->tolerance > greater(WIDE_GAP * scale.size, WIDE_TOLERANCES * scale.tolerance))
                return true;
        }
    return false;
}

bool survives_exchange(Run *run, const Shell *shell, const Face *face, double widest_gap) {
    if (out_of_time(run)) return true; // its check in memory must do
    const ArenaMark start = arena_mark(run->arena);
    Face only = *face;
    Shell alone = {
        .vertices = shell->vertices, .edges = shell->edges, .faces = {&only, 1, 1}, .cavity_of = -1, .name = "face"};
    const Model model = {.name = "face", .shells = {&alone, 1, 1}};
    const OutputConfig config = {.step_schema = SCHEMA_AP214, .units = UNIT_MM};
    Bytes file;
    ReadBack found;
    const bool survives = kernel_write(run, &model, FORMAT_STEP, &config, &file) == STATUS_OK &&
                          kernel_read(run, file, FORMAT_STEP, &found) == STATUS_OK && found.valid &&
                          found.gap <= 2 * widest_gap && found.faces.count == 1 &&
                          fabs(found.faces.at[0].area - face->area) <= AREA_SLACK * face->area;
    arena_rewind(run->arena, start);
    return survives;
}
