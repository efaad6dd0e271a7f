#include "brep/check/check.h"

#include "base/parallel.h"
#include "brep/check/clearance.h"
#include "brep/check/exchange.h"
#include "brep/check/expected.h"
#include "brep/check/plain.h"
#include "brep/check/portions.h"
#include "brep/check/room.h"
#include "brep/check/together.h"

// A face may differ in area from its triangles by this share, and by what its edges' sag adds or takes away.
static const double AREA_SLACK = 0.12;
// A straight edge leaves a gap of its sag, which with all margins comes to this many times the sag that is measured.
static const double CHORD_GAP = 1.6;
// For that, a coarse mesh may have this many times the gap of the config.
static const double COARSE_GAP = 1.6;
// A face lies no farther from the mesh than this many times the sag that it was fitted to, nor this share of the size.
static const double BULGE_SLACK = 2, MOST_BULGE = 1e-2;
// The deepest point of a facet lies a little beyond those that are measured.
static const double SAG_SLACK = 1.2;
// OpenCASCADE's check of a wire grows with the square of its edges.
enum { MOST_SHOWN_EDGES = 500 };

bool all_pass(const Draft *draft, const Fault *faults) {
    for (int r = 0; r < draft->regions->list.count; r++)
        if (faults[r]) return false;
    return true;
}

static Fault fault_of(const Expected *expected, int faces, double area) {
    if (!faces) return FAULT_OPEN_WIRE;
    if (expected->bulges) return FAULT_STRAYS;
    if (!(area > 0) || fabs(area - expected->area) > AREA_SLACK * expected->area + expected->edge_slack)
        return FAULT_AREA;
    return FAULT_NONE;
}

// Mending may move a vertex of a face that has passed, so this is asked of every face each time.
static bool conic_ends_within(const Shell *shell, const Face *face, double gap) {
    EACH (wire, face->wires)
        EACH (use, *wire) {
            const Edge *edge = &shell->edges.at[use->edge];
            if (edge_read_gap(shell, edge) > greater(gap, end_tolerance(shell, edge))) return false;
        }
    return true;
}

// Sets the faults that our own measures show, and returns the largest sag of a primitive or a construction.
static double check_measures(Arena *scratch, const Draft *draft, double allowed_gap, Fault *faults) {
    const int count = draft->regions->list.count;
    int *faces = NEW(scratch, int, count);
    double *area = NEW(scratch, double, count), sag = 0, primitive_sag = 0;
    EACH (face, draft->shell->faces) {
        faces[face->region]++;
        area[face->region] += face->area;
    }
    for (int r = 0; r < count; r++) {
        const Expected expected = draft->states[r].expected;
        sag = greater(sag, expected.sag);
        const Region *region = &draft->regions->list.at[r];
        if (is_analytic(region) || region->surface.construction != CONSTRUCTION_NONE)
            primitive_sag = greater(primitive_sag, expected.sag);
        faults[r] = fault_of(&expected, faces[r], area[r]);
    }
    EACH (r, draft->shell->swallowed)
        if (!faces[*r]) faults[*r] = FAULT_NONE;
    const double widest = clamp(CHORD_GAP * sag, allowed_gap, COARSE_GAP * allowed_gap);
    EACH (face, draft->shell->faces)
        if (!faults[face->region] && !face->reason &&
            !(face->gap <= widest && conic_ends_within(draft->shell, face, READ_GAP * allowed_gap)))
            faults[face->region] = FAULT_GAP;
    return primitive_sag;
}

// A small face whose wire runs backwards closes up with a piece of its neighbour, apart from the rest.
static void check_connection(Arena *scratch, const Draft *draft, Fault *faults) {
    const Shell *shell = draft->shell;
    const int count = shell->faces.count;
    EdgeSides *sides = edge_sides(scratch, shell);
    int *sets = sets_new(scratch, count), largest = 0;
    for (int f = 0; f < count; f++) {
        if (shell->faces.at[f].area > shell->faces.at[largest].area) largest = f;
        EACH (wire, shell->faces.at[f].wires)
            EACH (use, *wire) sets_join(sets, sides[use->edge][0], sides[use->edge][1]);
    }
    bool *joined = NEW(scratch, bool, draft->regions->list.count);
    for (int f = 0; f < count; f++) joined[shell->faces.at[f].region] |= sets_root(sets, f) == sets_root(sets, largest);
    EACH (face, shell->faces)
        if (!joined[face->region]) faults[face->region] = FAULT_OPEN_WIRE;
}

typedef struct {
    const Draft *draft;
    Scale scale;
    const Limits *limits;
    const Fault *faults;
    double widest_gap;
    const CheckConfig *config;
    Fault *found;  // for each face
    bool *to_read; // likewise
} Screening;

Status check_validity(Run *run, const Outline *outline, const CheckConfig *config, Validity *validity) {
    *validity = (Validity){.plain = is_plainly_valid(run->scratch, outline)};
    const bool shown = config->every_face && outline->face->wires.at[0].count <= MOST_SHOWN_EDGES;
    if (validity->plain && !shown) return STATUS_OK;
    Faces portions = {0};
    add_portions(run->scratch, outline->shell, outline->face, &portions);
    const Shell alone = shell_with(outline->shell, portions.at, portions.count);
    bool *invalid = NEW(run->scratch, bool, portions.count);
    TRY(kernel_check_faces(run, &alone, invalid));
    for (int i = 0; i < portions.count; i++) validity->invalid |= invalid[i];
    return STATUS_OK;
}

// A face that has passed is not looked at again.
static Status screen_face(Run *run, void *context, int f) {
    const Screening *s = context;
    const Draft *draft = s->draft;
    const Face *face = &draft->shell->faces.at[f];
    if (s->faults[face->region] || (!face->mended && (draft->states[face->region].passed || is_bare_triangle(face))))
        return STATUS_OK;
    const ArenaMark start = arena_mark(run->scratch);
    const Outline outline = outline_build(run->scratch, draft->shell, face);
    const Reading reading = {s->widest_gap, draft->mesh, group_at(&draft->graph->triangles, face->region),
                             s->limits->bulge};
    Validity validity;
    const Status status = check_validity(run, &outline, s->config, &validity);
    if (validity.invalid) s->found[f] = FAULT_INVALID;
    s->to_read[f] = !validity.invalid && is_delicate(draft->shell, face, s->scale) &&
                    !(validity.plain && is_plainly_readable(run->scratch, &outline, &reading));
    arena_rewind(run->scratch, start);
    return status;
}

static Status check_faces(Run *run, const Draft *draft, Scale scale, const Limits *limits, const CheckConfig *config,
                          Fault *faults) {
    const Shell *shell = draft->shell;
    const int count = shell->faces.count;
    Screening s = {.draft = draft,
                   .scale = scale,
                   .limits = limits,
                   .faults = faults,
                   .widest_gap = shell_read_gap(shell),
                   .config = config,
                   .found = NEW(run->scratch, Fault, count),
                   .to_read = NEW(run->scratch, bool, count)};
    TRY(in_parallel(run, count, screen_face, &s));
    for (int f = 0; f < count; f++)
        if (s.found[f]) faults[shell->faces.at[f].region] = s.found[f];
    Faces doubtful = {0};
    for (int f = 0; f < count; f++)
        if (s.to_read[f] && !faults[shell->faces.at[f].region])
            add_portions(run->scratch, shell, &shell->faces.at[f], &doubtful);
    if (!doubtful.count) return STATUS_OK;
    if (!draft->triangles->items) *draft->triangles = triangle_tree_build(run->arena, draft->mesh);
    const Shell some = shell_with(shell, doubtful.at, doubtful.count);
    return exchange_faces(run, &some, limits, faults);
}

Status check_regions(Run *run, const Draft *draft, Scale scale, const CheckConfig *config, Fault *faults) {
    const ArenaMark start = arena_mark(run->scratch);
    const double gap = greater(config->max_gap * scale.size, draft->regions->gap);
    note_expected(run, draft);
    const double sag = check_measures(run->scratch, draft, gap, faults);
    if (all_pass(draft, faults)) check_connection(run->scratch, draft, faults);
    const double bulge = lesser(BULGE_SLACK * most_sag(draft->regions, scale), MOST_BULGE * scale.size);
    const Limits limits = {draft->triangles, scale.size, READ_GAP * gap, greater(bulge, SAG_SLACK * sag)};
    const Status status = check_faces(run, draft, scale, &limits, config, faults);
    if (status == STATUS_OK && all_pass(draft, faults)) check_clearance(run, draft, scale, faults);
    arena_rewind(run->scratch, start);
    TRY(status);
    return all_pass(draft, faults) ? check_as_whole(run, draft, scale, faults) : STATUS_OK;
}

static bool edges_pair_up(Arena *scratch, const Shell *shell) {
    const ArenaMark start = arena_mark(scratch);
    int *uses = NEW(scratch, int, 2 * shell->edges.count);
    EACH (face, shell->faces)
        EACH (wire, face->wires)
            EACH (use, *wire) uses[2 * use->edge + (use->forward != face->reversed)]++;
    bool paired = true;
    for (int i = 0; i < 2 * shell->edges.count; i++) paired &= uses[i] == 1 || shell->edges.at[i / 2].degenerate;
    arena_rewind(scratch, start);
    return paired;
}

Status check_shell(Run *run, const Draft *draft, Scale scale) {
    if (!draft->shell->closed) return STATUS_OK;
    if (!edges_pair_up(run->scratch, draft->shell)) return FAIL(run, "the faces of a body do not close up");
    const double volume = mesh_volume(draft->mesh);
    double slack = VOLUME_SLACK * fabs(volume);
    for (int r = 0; r < draft->regions->list.count; r++) {
        const Expected expected = draft->states[r].expected;
        slack += 2 * expected.area * (expected.sag + draft->regions->list.at[r].tolerance + scale.tolerance);
    }
    if (draft->shell->volume * volume > 0 && fabs(draft->shell->volume - volume) <= slack) return STATUS_OK;
    return FAIL(run, "a body came out with a volume of %g, where its mesh has %g", draft->shell->volume, volume);
}
