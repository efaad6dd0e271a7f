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

// Follows the edges from `first` on, up to a branch or to one that was seen. True if they close.
static bool follow(Arena *arena, const Rim *rim, int first, bool *seen, Ints *loop) {
    int end = 2 * first;
    while (!seen[end / 2]) {
        seen[end / 2] = true;
        PUSH(arena, *loop, end);
        const Ints next = group_at(&rim->ends, rim->at_end[end ^ 1]);
        if (next.count != 2) return false;
        end = next.at[next.at[0] == (end ^ 1)];
    }
    return end == 2 * first;
}

static bool is_lone_ring(const Repair *repair, const Rim *rim, Ints loop, double widest) {
    Vec3 *points = NEW(repair->scratch, Vec3, loop.count);
    for (int i = 0; i < loop.count; i++) points[i] = rim->tree.points[rim->at_end[loop.at[i]]];
    const double side = distance(points[0], points[1]), slack = loosest_slack(side, loop.count, repair->tolerance);
    Curve ring;
    if (!fit_ring(points, loop.count, slack, &ring)) return false;
    const double reach = slack + lesser(widest, SLENDER * side);
    Ints near = {0};
    point_tree_within(&rim->tree, ring.frame.origin, ring.major + reach, repair->scratch, &near);
    int partners = -loop.count;
    EACH (i, near) {
        const Vec3 local = frame_local(&ring.frame, rim->tree.points[*i]);
        partners += fabs(local.z) <= reach && norm(local) >= ring.minor * cos(PI / loop.count) - reach;
    }
    return partners < FEWEST_PARTNERS;
}

Rim find_rim(Repair *repair, double widest) {
    Arena *arena = repair->scratch;
    const int *around = edge_cycles(repair);
    Ints open = {0}, kept = {0};
    for (int h = 0; h < repair->mesh.corners.count; h++)
        if (around[h] == h) PUSH(arena, open, h);
    const Rim rim = rim_of(arena, &repair->mesh, open);
    bool *seen = NEW(arena, bool, open.count), *lone = NEW(arena, bool, open.count);
    for (int e = 0; e < open.count; e++) {
        const ArenaMark mark = arena_mark(arena);
        Ints loop = {0};
        if (follow(arena, &rim, e, seen, &loop) && loop.count && is_lone_ring(repair, &rim, loop, widest))
            EACH (end, loop) lone[*end / 2] = true;
        arena_rewind(arena, mark);
        if (!lone[e]) PUSH(arena, kept, open.at[e]);
    }
    return kept.count == open.count ? rim : rim_of(arena, &repair->mesh, kept);
}
