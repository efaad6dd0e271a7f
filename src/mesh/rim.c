#include "mesh/rim.h"

#include "mesh/ring.h"

// Fewer foreign vertices than this on a ring are there by chance.
enum { FEWEST_PARTNERS = 3 };

static Rim rim_of(Arena *arena, const Mesh *mesh, Ints edges) {
    Rim rim = {
        .edges = edges, .shortest = NEW(arena, double, 2 * edges.count), .at_end = NEW(arena, int, 2 * edges.count)};
    int *slot = ints_filled(arena, edges.count ? mesh->points.count : 0, -1);
    Vec3 *points = NEW(arena, Vec3, 2 * edges.count);
    for (int i = 0; i < 2 * edges.count; i++) {
        const int h = edges.at[i / 2], v = i % 2 ? edge_end(mesh, h) : edge_start(mesh, h);
        if (slot[v] < 0) {
            slot[v] = rim.vertices.count;
            points[slot[v]] = mesh->points.at[v];
            rim.shortest[slot[v]] = INFINITY;
            PUSH(arena, rim.vertices, v);
        }
        rim.at_end[i] = slot[v];
        rim.shortest[slot[v]] = lesser(rim.shortest[slot[v]], edge_length(mesh, h));
    }
    rim.ends = groups_by_key(arena, rim.at_end, 2 * edges.count, rim.vertices.count);
    rim.tree = point_tree_build(arena, points, rim.vertices.count);
    return rim;
}

// The open half-edge that the sheet of `h` has next at `vertex`, whichever way its triangles face; -1 if it branches.
static int open_edge_after(const Mesh *mesh, const int *around, int h, int vertex) {
    for (;; h = around[h]) {
        h = edge_end(mesh, h) == vertex ? next_edge(h) : previous_edge(h);
        if (around[h] == h) return h;
        if (around[around[h]] != h) return -1;
    }
}

// Follows the edges from `first` on, up to a branch or to one that was seen. Gives their ends, if they close.
static Ints follow(Repair *repair, const Rim *rim, int first, bool *seen) {
    Ints loop = {0};
    int end = 2 * first;
    while (!seen[end / 2]) {
        seen[end / 2] = true;
        PUSH(repair->scratch, loop, end);
        const int at = rim->at_end[end ^ 1];
        const int next = open_edge_after(&repair->mesh, repair->cycles, rim->edges.at[end / 2], rim->vertices.at[at]);
        if (next < 0) return (Ints){0};
        EACH (other, group_at(&rim->ends, at))
            if (rim->edges.at[*other / 2] == next) end = *other;
    }
    return end == 2 * first ? loop : (Ints){0};
}

typedef enum {
    LOOP_OTHER,    // no ring, or one that has another's vertices beside its own
    LOOP_LONE,     // a ring with no rim along it
    LOOP_UNPAIRED, // a ring along a rim that is divided in another way
} LoopKind;

static LoopKind kind_of(const Repair *repair, const Rim *rim, Ints loop, double widest) {
    if (loop.count < FEWEST_SIDES) return LOOP_OTHER;
    Vec3 *points = NEW(repair->scratch, Vec3, loop.count);
    for (int i = 0; i < loop.count; i++) points[i] = rim->tree.points[rim->at_end[loop.at[i]]];
    const double side = distance(points[0], points[1]), slack = loosest_slack(side, loop.count, repair->tolerance);
    Curve ring;
    if (!fit_ring(points, loop.count, slack, &ring)) return LOOP_OTHER;
    const double reach = slack + lesser(widest, SLENDER * side);
    Ints near = {0};
    point_tree_within(&rim->tree, ring.frame.origin, ring.major + reach, repair->scratch, &near);
    int ends = 0, ends_at_first = 0; // each rim has two at each of its vertices
    EACH (i, near) {
        const Vec3 local = frame_local(&ring.frame, rim->tree.points[*i]);
        if (fabs(local.z) > reach || norm(local) < ring.minor * cos(PI / loop.count) - reach) continue;
        ends += group_at(&rim->ends, *i).count;
        if (distance(rim->tree.points[*i], points[0]) <= reach) ends_at_first += group_at(&rim->ends, *i).count;
    }
    const int partners = ends / 2 - loop.count;
    if (partners < FEWEST_PARTNERS) return LOOP_LONE;
    return partners == loop.count && ends_at_first > 2 ? LOOP_OTHER : LOOP_UNPAIRED;
}

// Stitching unpaired rings can close a part whose faces were meshed one by one. Pipework is open anyway, as its lone
// rings show, and would only lose its shape.
Rim find_rim(Repair *repair, double widest) {
    Arena *arena = repair->scratch;
    const int *around = edge_cycles(repair);
    Ints open = {0}, kept = {0};
    for (int h = 0; h < repair->mesh.corners.count; h++)
        if (around[h] == h) PUSH(arena, open, h);
    const Rim rim = rim_of(arena, &repair->mesh, open);
    bool *seen = NEW(arena, bool, open.count), pipework = false;
    LoopKind *kinds = NEW(arena, LoopKind, open.count);
    for (int e = 0; e < open.count; e++) {
        const ArenaMark mark = arena_mark(arena);
        const Ints loop = follow(repair, &rim, e, seen);
        const LoopKind kind = kind_of(repair, &rim, loop, widest);
        EACH (end, loop) kinds[*end / 2] = kind;
        pipework |= kind == LOOP_LONE;
        arena_rewind(arena, mark);
    }
    if (!pipework) return rim;
    for (int e = 0; e < open.count; e++)
        if (kinds[e] == LOOP_OTHER) PUSH(arena, kept, open.at[e]);
    return rim_of(arena, &repair->mesh, kept);
}
