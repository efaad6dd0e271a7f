#include "brep/check/exchange.h"

#include "brep/check/portions.h"

#include "base/parallel.h"
#include "exchange/step/step.h"

// A gap of more than this share of the part's size, and than this many tolerances, is no longer rounding.
static const double WIDE_GAP = 2e-6, WIDE_TOLERANCES = 4;

// A reader integrates coarsely, but a face that it has turned inside out differs by more than this share.
static const double AREA_SLACK = 0.1;
// The triangles inside a free-form face are not refined, and cut off up to this share of a deep one.
static const double CHORD_SLACK = 0.4;
// A fine tessellation, as a share of the size.
static const double DEFLECTION = 2e-4;

// A reader takes as long to start as to read a small face.
enum { FACES_PER_BATCH = 3 };

bool is_delicate(const Shell *shell, const Face *face, Scale scale) {
    if (face->mended) return true;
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
                edge_read_gap(shell, &shell->edges.at[use->edge]) >
                    greater(WIDE_GAP * scale.size, WIDE_TOLERANCES * scale.tolerance))
                return true;
        }
    return false;
}

Fault fault_as_read(const ReadBack *found, const Face *face, const Limits *limits) {
    const double sliver = DEFLECTION * limits->size * limits->size;
    if (!found->valid || found->gap > limits->gap || found->faces.count != 1 ||
        fabs(found->faces.at[0].area - face->area) > AREA_SLACK * face->area + sliver)
        return FAULT_UNREADABLE;
    if (!found->faces.at[0].points.count) return FAULT_NO_TILES;
    // One that loses track of the face's inside leaves part of it out, or spans its border with flat triangles.
    const double lost = face->area - found->faces.at[0].tiled;
    const double slack = lost > 0 && surface_is_freeform(&face->surface) ? CHORD_SLACK : AREA_SLACK;
    if (fabs(lost) > slack * face->area + sliver) return FAULT_NO_TILES;
    EACH (point, found->faces.at[0].points) {
        double away = limits->bulge;
        if (nearest_triangle(limits->mesh, *point, &away) < 0) return FAULT_STRAYS;
    }
    return FAULT_NONE;
}

static Bytes trial_file(Arena *arena, Shell *shells, int count) {
    const Model model = {.name = "trial", .shells = {shells, count, count}};
    return step_file(arena, &model, &(OutputConfig){.step_schema = SCHEMA_AP214, .units = UNIT_MM});
}

typedef struct {
    const Shell *shell;
    const Limits *limits;
    Fault *faults;
} Trials;

static Status try_batch(Run *run, void *context, int batch) {
    const Trials *trials = context;
    if (is_past(run->deadlines.end)) return STATUS_OK; // their check in memory must do
    const ArenaMark start = arena_mark(run->arena);
    const int first = batch * FACES_PER_BATCH, count = min_int(FACES_PER_BATCH, trials->shell->faces.count - first);
    Face *faces = trials->shell->faces.at + first;
    Shell alone[FACES_PER_BATCH];
    ReadBack found[FACES_PER_BATCH];
    for (int i = 0; i < count; i++) alone[i] = shell_with(trials->shell, faces + i, 1);
    const Bytes file = trial_file(run->arena, alone, count);
    const bool read = kernel_read_faces(run, file, count, DEFLECTION * trials->limits->size, found) == STATUS_OK;
    for (int i = 0; i < count; i++)
        trials->faults[first + i] = read ? fault_as_read(&found[i], &faces[i], trials->limits) : FAULT_UNREADABLE;
    arena_rewind(run->arena, start);
    return STATUS_OK;
}

Status exchange_faces(Run *run, const Shell *shell, const Limits *limits, Fault *faults) {
    Trials trials = {shell, limits, NEW(run->scratch, Fault, shell->faces.count)};
    TRY(kernel_load(run));
    in_parallel(run, (shell->faces.count + FACES_PER_BATCH - 1) / FACES_PER_BATCH, try_batch, &trials);
    for (int f = 0; f < shell->faces.count; f++)
        if (!faults[shell->faces.at[f].region]) faults[shell->faces.at[f].region] = trials.faults[f];
    return STATUS_OK;
}

// Where no face is wrong by itself, a reader has misjudged the widest gaps. With none to blame, all faces are at fault.
static void blame_widest_gaps(const Shell *shell, Fault *faults) {
    double widest = 0;
    EACH (face, shell->faces)
        if (!is_bare_triangle(face)) widest = greater(widest, face->gap);
    EACH (face, shell->faces)
        if (widest == 0 || (!is_bare_triangle(face) && face->gap > widest / 2)) faults[face->region] = FAULT_UNREADABLE;
}

Status exchange_whole(Run *run, const Shell *shell, double size, bool tessellate, Fault *faults) {
    const ArenaMark start = arena_mark(run->arena);
    ReadBack found;
    Shell alone = shell_with(shell, shell->faces.at, shell->faces.count);
    alone.closed = shell->closed && shell->volume > 0;
    TRY(kernel_read_faults(run, trial_file(run->arena, &alone, 1), tessellate ? DEFLECTION * size : 0, &found));
    bool blamed = false;
    // A reader keeps the order of the faces. Where it has split or dropped one, their areas fall out of step.
    for (int f = 0; !found.valid && f < min_int(found.faces.count, shell->faces.count); f++) {
        const Face *face = &shell->faces.at[f];
        const bool lost = found.faces.count != shell->faces.count &&
                          fabs(found.faces.at[f].area - face->area) > AREA_SLACK * face->area;
        if (lost || !found.faces.at[f].valid) faults[face->region] = FAULT_UNREADABLE;
        blamed |= faults[face->region] && !is_bare_triangle(face);
        if (lost) break;
    }
    arena_rewind(run->arena, start);
    // A reader that cannot turn all faces one way parts the shell, and calls that valid.
    if ((!found.valid || found.shells > 1) && !blamed) blame_widest_gaps(shell, faults);
    return STATUS_OK;
}
