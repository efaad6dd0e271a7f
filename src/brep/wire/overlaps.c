// A reader takes each edge and vertex to be as thick as its gap. What lies within that is no detail to it, but a fault.
#include "brep/wire/builder.h"

// One mend may call for the next, and each can double a gap.
enum { MOST_PASSES = 3 };

bool may_be_mended(const Builder *b, const Edge *edge, const int sides[2]) {
    for (int k = 0; k < 2; k++)
        if (b->spared[b->shell->faces.at[sides[k]].region]) return false;
    return edge->start != edge->end && sides[0] != sides[1];
}

static double length_of(const Edge *edge) {
    const Vec3 middle = curve_point(&edge->curve, edge_parameter(edge, 0.5));
    return distance(curve_point(&edge->curve, edge->first), middle) +
           distance(middle, curve_point(&edge->curve, edge->last));
}

// The least ball that holds both.
static Vertex enclosing(Vertex a, Vertex z) {
    const double apart = distance(a.point, z.point), radius = (apart + a.tolerance + z.tolerance) / 2;
    if (radius <= greater(a.tolerance, z.tolerance)) return a.tolerance > z.tolerance ? a : z;
    return (Vertex){.point = mix(a.point, z.point, (radius - a.tolerance) / apart), .tolerance = radius};
}

// Without a stub, a wire may be left with two lines between the same vertices. That spike can go only if each has
// another face beyond it.
static bool can_spare(const Shell *shell, EdgeSides *sides, int f, const bool *dropped, int stub) {
    EACH (wire, shell->faces.at[f].wires) {
        int left = 0, beyond[2] = {0, 0};
        bool straight = true;
        EACH (use, *wire) {
            if (use->edge == stub || dropped[use->edge]) continue;
            beyond[left++ % 2] = sides[use->edge][sides[use->edge][0] == f];
            straight &= shell->edges.at[use->edge].curve.kind == CURVE_LINE;
        }
        if (left == 2 && straight && (beyond[0] == beyond[1] || beyond[0] == f || beyond[1] == f)) return false;
    }
    return true;
}

static void drop_edges(Shell *shell, bool *dropped, int *merged) {
    for (int e = 0; e < shell->edges.count; e++) {
        Edge *edge = &shell->edges.at[e];
        edge->start = sets_root(merged, edge->start);
        edge->end = sets_root(merged, edge->end);
        dropped[e] |= edge->start == edge->end && edge->curve.kind == CURVE_LINE && !edge->degenerate;
    }
    EACH (face, shell->faces)
        EACH (wire, face->wires) {
            int kept = 0;
            EACH (use, *wire)
                if (!dropped[use->edge]) wire->at[kept++] = *use;
            face->mended |= kept < wire->count;
            wire->count = kept;
        }
}

// A stub is an edge that is shorter than the gaps at its ends. Its vertices become one.
static bool remove_stubs(const Builder *b) {
    Arena *scratch = b->scratch;
    Shell *shell = b->shell;
    const ArenaMark start = arena_mark(scratch);
    const Vertex *before = COPY(scratch, shell->vertices.at, shell->vertices.count);
    EdgeSides *sides = edge_sides(scratch, shell);
    int *merged = sets_new(scratch, shell->vertices.count);
    bool *dropped = NEW(scratch, bool, shell->edges.count), any = false;
    for (int e = 0; e < shell->edges.count; e++) {
        const Edge *edge = &shell->edges.at[e];
        const double gaps = before[edge->start].tolerance + before[edge->end].tolerance;
        if (!may_be_mended(b, edge, sides[e]) || !(length_of(edge) < gaps)) continue;
        const int a = sets_root(merged, edge->start), z = sets_root(merged, edge->end);
        const Vertex both = enclosing(shell->vertices.at[a], shell->vertices.at[z]);
        if (!(both.tolerance < gaps) || !can_spare(shell, sides, sides[e][0], dropped, e) ||
            !can_spare(shell, sides, sides[e][1], dropped, e))
            continue;
        sets_join(merged, a, z);
        shell->vertices.at[sets_root(merged, a)] = both;
        any = dropped[e] = true;
    }
    if (any) drop_edges(shell, dropped, merged);
    arena_rewind(scratch, start);
    return any;
}

static void drop_empty_faces(Arena *arena, Shell *shell) {
    int faces = 0;
    EACH (face, shell->faces) {
        int wires = 0;
        EACH (wire, face->wires)
            if (wire->count) face->wires.at[wires++] = *wire;
        face->wires.count = wires;
        if (wires)
            shell->faces.at[faces++] = *face;
        else
            PUSH(arena, shell->swallowed, face->region);
    }
    shell->faces.count = faces;
}

// Numbers the edges and vertices anew, without those that no face has.
static void drop_unused(Arena *scratch, Shell *shell) {
    const ArenaMark start = arena_mark(scratch);
    const Vertex *vertices = COPY(scratch, shell->vertices.at, shell->vertices.count);
    const Edge *edges = COPY(scratch, shell->edges.at, shell->edges.count);
    int *new_vertex = ints_filled(scratch, shell->vertices.count, -1);
    int *new_edge = ints_filled(scratch, shell->edges.count, -1);
    shell->vertices.count = shell->edges.count = 0;
    EACH (face, shell->faces)
        EACH (wire, face->wires)
            EACH (use, *wire) {
                int *e = &new_edge[use->edge];
                if (*e < 0) *e = shell->edges.count++;
                shell->edges.at[*e] = edges[use->edge];
                use->edge = *e;
            }
    EACH (edge, shell->edges)
        for (int k = 0; k < 2; k++) {
            int *end = k ? &edge->end : &edge->start, *v = &new_vertex[*end];
            if (*v < 0) *v = shell->vertices.count++;
            shell->vertices.at[*v] = vertices[*end];
            *end = *v;
        }
    arena_rewind(scratch, start);
}

#define OWN(arena, list) ((list).at = COPY(arena, (list).at, (list).capacity = (list).count))

// It shares only its curves and surfaces with the original.
static Shell copy_of(Arena *arena, const Shell *original) {
    Shell shell = *original;
    OWN(arena, shell.vertices);
    OWN(arena, shell.edges);
    OWN(arena, shell.faces);
    EACH (face, shell.faces) {
        OWN(arena, face->wires);
        EACH (wire, face->wires) OWN(arena, *wire);
    }
    return shell;
}

bool mend_overlaps(Run *run, const Shell *shell, const Regions *regions, Scale scale, const bool *spared,
                   Shell *mended) {
    const ArenaMark start = arena_mark(run->arena);
    *mended = copy_of(run->arena, shell);
    Builder b = {.arena = run->arena,
                 .scratch = run->scratch,
                 .regions = regions->list.at,
                 .scale = scale,
                 .spared = spared,
                 .shell = mended};
    int passes = 0;
    for (; passes < MOST_PASSES; passes++) {
        const bool stubs = remove_stubs(&b), spikes = remove_spikes(&b);
        if (!stubs && !spikes) break;
        drop_empty_faces(b.arena, mended);
        drop_unused(b.scratch, mended);
        cover_piercings(&b);
        measure_shell(run, &b);
    }
    if (!passes) arena_rewind(run->arena, start);
    return passes > 0;
}
