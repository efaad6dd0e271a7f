#include "brep/check/check.h"

#include "base/parallel.h"
#include "brep/check/clearance.h"
#include "brep/check/exchange.h"
#include "brep/check/plain.h"
#include "brep/check/portions.h"

// A face may differ in area from its triangles by this share, and by what its edges' sag adds or takes away.
static const double AREA_SLACK = 0.12;
// An edge lies no farther from a step of its chain than this share of that step: a third of a circle, and more.
static const double EDGE_BULGE = 0.45;
// No facet lies farther from its face than this share of its own length.
static const double FACE_BULGE = 0.3;
// A straight edge leaves a gap of its sag, which with all margins comes to this many times the sag that is measured.
static const double CHORD_GAP = 1.6;
// For that, a coarse mesh may have this many times the gap of the config.
static const double COARSE_GAP = 1.6;
// A face lies no farther from the mesh than this many times the sag that it was fitted to, nor this share of the size.
static const double BULGE_SLACK = 2, MOST_BULGE = 1e-2;
// The deepest point of a facet lies a little beyond those that are measured.
static const double SAG_SLACK = 1.2;

// A shell is tried as a whole if it was sharpened, unless that would take minutes.
enum { MOST_TRIED_WIRES = 500, MOST_TRIED_FACES = 5000 };
// So is one of more millimetres and faces than these: its rounding alone is a wide gap to a reader.
static const double VAST = 1e4;
enum { INTRICATE = 30 };

// What the mesh says about one region.
typedef struct {
    double area, sag;
    double edge_slack; // the area between its chains and any curves that could follow them
    bool bulges;
} Expected;

// Where the borders of a mesh were moved, triangles beside them may lie folded under others.
static bool faces_inwards(const Mesh *mesh, const Region *region, int t) {
    const Vec3 normal = surface_foot(&region->surface, triangle_centre(mesh, t)).normal;
    return (dot(normal, triangle_vector(mesh, t)) < 0) != region->reversed;
}

static Expected expect(const Draft *draft, int r) {
    const Mesh *mesh = draft->mesh;
    const Region *region = &draft->regions->list.at[r];
    Expected expected = {0};
    EACH (t, group_at(&draft->graph->triangles, r)) {
        const bool folded = draft->regions->placed && is_analytic(region) && faces_inwards(mesh, region, *t);
        expected.area += (folded ? -1 : 1) * triangle_area(mesh, *t);
        if (region->surface.kind == SURFACE_PLANE) continue;
        const int h = longest_edge(mesh, *t);
        const Vec3 middle = add_scaled(corner_point(mesh, h), edge_vector(mesh, h), 0.5);
        const double sag = greater(surface_distance(&region->surface, middle),
                                   surface_distance(&region->surface, triangle_centre(mesh, *t)));
        expected.sag = greater(expected.sag, sag);
        expected.bulges |= !(draft->regions->rounded && is_analytic(region)) &&
                           !(sag <= FACE_BULGE * edge_length(mesh, h) + region->tolerance);
    }
    EACH (loop, draft->graph->loops[r])
        EACH (use, *loop) {
            const Ints chain = draft->graph->chains.at[use->chain].vertices;
            for (int i = 1; i < chain.count; i++) {
                const double step = distance(mesh->points.at[chain.at[i - 1]], mesh->points.at[chain.at[i]]);
                expected.edge_slack += step * (EDGE_BULGE * step / 2 + 4 * region->tolerance);
            }
        }
    return expected;
}

bool all_pass(const Draft *draft, const Fault *faults) {
    for (int r = 0; r < draft->regions->list.count; r++)
        if (faults[r]) return false;
    return true;
}

static double widest_gap(const Shell *shell) {
    double widest = 0;
    EACH (edge, shell->edges) widest = greater(widest, shell->vertices.at[edge->start].tolerance);
    return widest;
}

static bool needs_whole_trial(const Run *run, const Draft *draft) {
    EACH (face, draft->shell->faces)
        if (face->wires.count > MOST_TRIED_WIRES) return false;
    const Box box = mesh_box(draft->mesh);
    const bool vast = box_diagonal(&box) > VAST && draft->shell->faces.count > INTRICATE;
    return (draft->regions->placed || vast) && draft->shell->faces.count <= MOST_TRIED_FACES &&
           !is_past(run->deadlines.end);
}

static Fault fault_of(const Expected *expected, int faces, double area) {
    if (!faces) return FAULT_OPEN_WIRE;
    if (expected->bulges) return FAULT_STRAYS;
    if (!(area > 0) || fabs(area - expected->area) > AREA_SLACK * expected->area + expected->edge_slack)
        return FAULT_AREA;
    return FAULT_NONE;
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
        const Expected expected = expect(draft, r);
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
        if (!faults[face->region] && !face->reason && !(face->gap <= widest)) faults[face->region] = FAULT_GAP;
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
    bool *doubtful; // for each face
} Screening;

static bool is_doubtful(Arena *scratch, const Screening *s, const Face *face) {
    const Draft *draft = s->draft;
    if (s->faults[face->region]) return false;
    if (face->mended) return true;
    if (draft->states[face->region].passed || is_bare_triangle(face)) return false;
    const Outline outline = outline_build(scratch, draft->shell, face);
    const Reading reading = {s->widest_gap, draft->mesh, group_at(&draft->graph->triangles, face->region),
                             s->limits->bulge};
    return !is_plainly_valid(scratch, &outline) ||
           (is_delicate(draft->shell, face, s->scale) && !is_plainly_readable(scratch, &outline, &reading));
}

static Status screen_face(Run *run, void *context, int f) {
    const Screening *s = context;
    const ArenaMark start = arena_mark(run->scratch);
    s->doubtful[f] = is_doubtful(run->scratch, s, &s->draft->shell->faces.at[f]);
    arena_rewind(run->scratch, start);
    return STATUS_OK;
}

// The faces that our own check neither passes nor has failed, with the shell's edges and vertices.
static Shell doubtful_faces(Run *run, const Draft *draft, Scale scale, const Limits *limits, const Fault *faults) {
    const Shell *shell = draft->shell;
    Screening s = {draft, scale, limits, faults, widest_gap(shell), NEW(run->scratch, bool, shell->faces.count)};
    in_parallel(run, shell->faces.count, screen_face, &s);
    Faces faces = {0};
    for (int f = 0; f < shell->faces.count; f++)
        if (s.doubtful[f]) add_portions(run->scratch, shell, &shell->faces.at[f], &faces);
    return (Shell){.vertices = shell->vertices, .edges = shell->edges, .faces = {faces.at, faces.count, faces.count}};
}

typedef struct {
    const Shell *shell;
    bool *invalid;
} Inspection;

static Status inspect_face(Run *run, void *context, int f) {
    const Inspection *inspection = context;
    Shell alone = *inspection->shell;
    alone.faces.at += f;
    alone.faces.count = 1;
    return kernel_check_faces(run, &alone, inspection->invalid + f);
}

// Leaves in the shell the delicate faces that pass.
static Status check_in_kernel(Run *run, Shell *shell, Scale scale, Fault *faults) {
    const int count = shell->faces.count;
    Inspection inspection = {shell, NEW(run->scratch, bool, count)};
    TRY(in_parallel(run, count, inspect_face, &inspection));
    shell->faces.count = 0;
    for (int f = 0; f < count; f++) {
        const Face face = shell->faces.at[f];
        if (inspection.invalid[f]) faults[face.region] = FAULT_INVALID;
        if (!faults[face.region] && is_delicate(shell, &face, scale)) shell->faces.at[shell->faces.count++] = face;
    }
    return STATUS_OK;
}

Status check_as_whole(Run *run, const Draft *draft, Scale scale, Fault *faults) {
    if (!needs_whole_trial(run, draft)) return STATUS_OK;
    bool stepped = false;
    EACH (face, draft->shell->faces) stepped |= draft->states[face->region].edges != EDGES_EXACT;
    return exchange_whole(run, draft->shell, scale.size, stepped, faults);
}

Status check_regions(Run *run, const Draft *draft, Scale scale, const CheckConfig *config, Fault *faults) {
    const ArenaMark start = arena_mark(run->scratch);
    const double gap = greater(config->max_gap * scale.size, draft->regions->gap);
    const double sag = check_measures(run->scratch, draft, gap, faults);
    if (all_pass(draft, faults)) check_connection(run->scratch, draft, faults);
    const double bulge = lesser(BULGE_SLACK * most_sag(draft->regions, scale), MOST_BULGE * scale.size);
    Limits limits = {NULL, scale.size, READ_GAP * gap, greater(bulge, SAG_SLACK * sag)};
    Shell shell = doubtful_faces(run, draft, scale, &limits, faults);
    const Status status = check_in_kernel(run, &shell, scale, faults);
    if (status == STATUS_OK && shell.faces.count) {
        const TriangleTree tree = triangle_tree_build(run->scratch, draft->mesh);
        limits.mesh = &tree;
        exchange_faces(run, &shell, &limits, faults);
    }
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
        const Expected expected = expect(draft, r);
        slack += 2 * expected.area * (expected.sag + draft->regions->list.at[r].tolerance + scale.tolerance);
    }
    if (draft->shell->volume * volume > 0 && fabs(draft->shell->volume - volume) <= slack) return STATUS_OK;
    return FAIL(run, "a body came out with a volume of %g, where its mesh has %g", draft->shell->volume, volume);
}
