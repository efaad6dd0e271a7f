#include "brep/check/together.h"

#include "base/parallel.h"
#include "brep/check/exchange.h"
#include "brep/check/portions.h"
#include "brep/check/room.h"

// More would take minutes.
enum { MOST_TRIED_WIRES = 500, MOST_TRIED_FACES = 5000 };
// In a shell of more millimetres and faces than these, rounding alone is a wide gap to a reader.
static const double VAST = 1e4;
enum { INTRICATE = 30 };
// A face is cramped if it has gaps of this share of the size, and its edges come within their gaps of each other.
static const double WIDE_GAP = 1e-4;

typedef struct {
    const Shell *shell;
    double size;
    Groups clusters; // of faces
    Fault *faults;
} Trials;

static bool is_cramped(Arena *scratch, const Shell *shell, const Face *face, double size) {
    double gap = 0;
    EACH (wire, face->wires)
        EACH (use, *wire) gap = greater(gap, shell->vertices.at[coedge_end(shell, use)].tolerance);
    return gap > WIDE_GAP * size && (face->mended || (!is_bare_triangle(face) && !has_room(scratch, shell, face, 1)));
}

// No region is in two clusters.
static Groups find_clusters(Arena *scratch, const Draft *draft, double size) {
    const Shell *shell = draft->shell;
    const int count = draft->regions->list.count;
    EdgeSides *sides = edge_sides(scratch, shell);
    int *sets = sets_new(scratch, count), *cluster_of = NEW(scratch, int, shell->faces.count);
    bool *tried = NEW(scratch, bool, count);
    EACH (face, shell->faces) {
        if ((draft->states[face->region].passed_together && !face->mended) || !is_cramped(scratch, shell, face, size))
            continue;
        EACH (wire, face->wires)
            EACH (use, *wire)
                for (int k = 0; k < 2; k++) {
                    const int region = shell->faces.at[sides[use->edge][k]].region;
                    sets_join(sets, face->region, region);
                    tried[region] = true;
                }
    }
    for (int f = 0; f < shell->faces.count; f++)
        cluster_of[f] = tried[shell->faces.at[f].region] ? sets_root(sets, shell->faces.at[f].region) : -1;
    return groups_by_key(scratch, cluster_of, shell->faces.count, count);
}

static Status try_cluster(Run *run, void *context, int cluster) {
    const Trials *trials = context;
    const Ints faces = group_at(&trials->clusters, cluster);
    if (!faces.count || is_past(run->deadlines.end)) return STATUS_OK;
    const ArenaMark start = arena_mark(run->scratch);
    Shell some = shell_with(trials->shell, NULL, 0);
    EACH (f, faces) PUSH(run->scratch, some.faces, trials->shell->faces.at[*f]);
    const Status status = exchange_whole(run, &some, trials->size, true, trials->faults);
    arena_rewind(run->scratch, start);
    return status;
}

static bool may_be_tried(const Run *run, const Shell *shell) {
    EACH (face, shell->faces)
        if (face->wires.count > MOST_TRIED_WIRES) return false;
    return shell->faces.count <= MOST_TRIED_FACES && !is_past(run->deadlines.end);
}

static bool has_stepped_down(const Draft *draft) {
    EACH (face, draft->shell->faces)
        if (draft->states[face->region].edges != EDGES_EXACT) return true;
    return false;
}

static bool is_tried_whole(const Draft *draft) {
    if (draft->regions->placed) return true;
    if (draft->shell->faces.count <= INTRICATE) return false;
    const Box box = mesh_box(draft->mesh);
    return box_diagonal(&box) > VAST;
}

Status check_as_whole(Run *run, const Draft *draft, Scale scale, Fault *faults) {
    if (!may_be_tried(run, draft->shell) || !is_tried_whole(draft)) return STATUS_OK;
    return exchange_whole(run, draft->shell, scale.size, has_stepped_down(draft), faults);
}

Status check_cramped_faces(Run *run, const Draft *draft, Scale scale, Fault *faults) {
    if (!has_stepped_down(draft) || !may_be_tried(run, draft->shell) || is_tried_whole(draft)) return STATUS_OK;
    const ArenaMark start = arena_mark(run->scratch);
    Trials trials = {draft->shell, scale.size, find_clusters(run->scratch, draft, scale.size), NULL};
    trials.faults = faults;
    const Status status = in_parallel(run, trials.clusters.count, try_cluster, &trials);
    arena_rewind(run->scratch, start);
    EACH (face, draft->shell->faces)
        draft->states[face->region].passed_together = !faults[face->region] && !face->mended;
    return status;
}
