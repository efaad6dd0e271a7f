#include "check/exchange.h"

#include "kernel/kernel.h"

// A gap of more than this share of the part's size, and than this many tolerances, is no longer rounding.
static const double WIDE_GAP = 2e-6, WIDE_TOLERANCES = 4;

// A reader integrates coarsely, but a face that it has turned inside out differs by more than this share.
static const double AREA_SLACK = 0.1;
// A fine tessellation, as a share of the size.
static const double DEFLECTION = 2e-4;

static const char NOT_READ[] = "it does not survive being written and read";

bool is_delicate(const Shell *shell, const Face *face, Scale scale) {
    if (face->reason) return false;
    const Surface *surface = &face->surface;
    if (surface_is_freeform(surface) || (surface->kind == SURFACE_TORUS && surface->radius < surface->tube))
        return true;
    EACH (wire, face->wires)
        EACH (use, *wire) {
            const Vertex *vertex = &shell->vertices.at[coedge_start(shell, use)];
            const Vertex *end = &shell->vertices.at[coedge_end(shell, use)];
            const bool tiny = end != vertex && distance(vertex->point, end->point) < vertex->tolerance + end->tolerance;
            if (tiny || vertex->reach > 0 ||
                vertex->tolerance > greater(WIDE_GAP * scale.size, WIDE_TOLERANCES * scale.tolerance))
                return true;
        }
    return false;
}

static const char *fault_as_read(const ReadBack *found, const Face *face, const Limits *limits) {
    if (!found->valid || found->gap > limits->gap || found->faces.count != 1 ||
        fabs(found->faces.at[0].area - face->area) > AREA_SLACK * face->area)
        return NOT_READ;
    if (!found->faces.at[0].points.count) return "it cannot be tessellated";
    EACH (point, found->faces.at[0].points) {
        double away = limits->bulge;
        if (nearest_triangle(limits->mesh, *point, &away) < 0) return "it strays from the mesh between the vertices";
    }
    return NULL;
}

static Status write_alone(Run *run, const Shell *shell, Bytes *file) {
    Shell alone = {.vertices = shell->vertices,
                   .edges = shell->edges,
                   .faces = shell->faces,
                   .closed = shell->closed && shell->volume > 0,
                   .cavity_of = -1,
                   .name = "trial"};
    const Model model = {.name = "trial", .shells = {&alone, 1, 1}};
    const OutputConfig config = {.step_schema = SCHEMA_AP214, .units = UNIT_MM};
    return kernel_write(run, &model, FORMAT_STEP, &config, file);
}

const char *fault_after_exchange(Run *run, const Shell *shell, const Face *face, const Limits *limits) {
    if (out_of_time(run)) return NULL; // its check in memory must do
    const ArenaMark start = arena_mark(run->arena);
    Face only = *face;
    const Shell alone = {.vertices = shell->vertices, .edges = shell->edges, .faces = {&only, 1, 1}};
    Bytes file;
    ReadBack found;
    const bool read = write_alone(run, &alone, &file) == STATUS_OK &&
                      kernel_read_face(run, file, DEFLECTION * limits->size, &found) == STATUS_OK;
    const char *fault = read ? fault_as_read(&found, face, limits) : NOT_READ;
    arena_rewind(run->arena, start);
    return fault;
}

// Where no face is wrong by itself, a reader has misjudged the widest gaps. False if no face there can step down.
static bool blame_widest_gaps(const Shell *shell, const char **faults) {
    double widest = 0;
    EACH (face, shell->faces)
        if (!is_bare_triangle(face)) widest = greater(widest, face->gap);
    EACH (face, shell->faces)
        if (!is_bare_triangle(face) && face->gap > widest / 2) faults[face->region] = NOT_READ;
    return widest > 0;
}

Status exchange_whole(Run *run, const Shell *shell, const char **faults) {
    const ArenaMark start = arena_mark(run->arena);
    Bytes file;
    ReadBack found;
    TRY(write_alone(run, shell, &file));
    TRY(kernel_read(run, file, FORMAT_STEP, &found));
    bool blamed = false;
    // A reader keeps the order of the faces. Where it has split or dropped one, their areas fall out of step.
    for (int f = 0; !found.valid && f < min_int(found.faces.count, shell->faces.count); f++) {
        const Face *face = &shell->faces.at[f];
        const bool lost = found.faces.count != shell->faces.count &&
                          fabs(found.faces.at[f].area - face->area) > AREA_SLACK * face->area;
        if (lost || !found.faces.at[f].valid) faults[face->region] = NOT_READ;
        blamed |= faults[face->region] && !is_bare_triangle(face);
        if (lost) break;
    }
    arena_rewind(run->arena, start);
    if (!found.valid && !blamed && !blame_widest_gaps(shell, faults))
        WARN(run, "read back as STEP, a body is not valid, and no face of it can be made simpler");
    return STATUS_OK;
}
