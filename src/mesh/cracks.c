// Exporters that mesh each face alone leave cracks: the two sides have vertices that differ a little, or different
// vertices altogether. Near vertices are merged; any other is inserted into the edge across from it.
#include "mesh/rim.h"

// Each round looks this many times farther than the one before.
static const double WIDENING = 3;
// When more than this share of the vertices had to be merged, their scatter is the noise of the whole mesh.
static const double MOSTLY = 0.5;

static int merge_near_vertices(Repair *repair, const Rim *rim, double width) {
    int *sets = sets_new(repair->scratch, repair->mesh.points.count), merged = 0;
    Ints near = {0};
    for (int i = 0; i < rim->vertices.count; i++) {
        near.count = 0;
        const double reach = clamp(SLENDER * rim->shortest[i], repair->tolerance, width);
        point_tree_within(&rim->tree, rim->tree.points[i], reach, repair->scratch, &near);
        EACH (j, near) {
            const double apart = distance(rim->tree.points[i], rim->tree.points[*j]);
            if (apart > greater(SLENDER * rim->shortest[*j], repair->tolerance)) continue;
            merged += sets_root(sets, rim->vertices.at[i]) != sets_root(sets, rim->vertices.at[*j]);
            sets_join(sets, rim->vertices.at[i], rim->vertices.at[*j]);
        }
    }
    if (merged) merge_vertices(repair, sets);
    repair->counts[REPAIR_CRACK] += merged;
    return merged;
}

// Whether rim vertex `i` is `vertex`, or has an open edge to it.
static bool adjoins(const Mesh *mesh, const Rim *rim, int i, int vertex) {
    EACH (end, group_at(&rim->ends, i)) {
        const int h = rim->edges.at[*end / 2];
        if (edge_start(mesh, h) == vertex || edge_end(mesh, h) == vertex) return true;
    }
    return false;
}

// For each rim vertex, the nearest open half-edge that passes it within `width`, or -1.
static int *edges_across(Repair *repair, const Rim *rim, double width) {
    const Mesh *mesh = &repair->mesh;
    int *across = ints_filled(repair->scratch, rim->vertices.count, -1);
    double *nearest = NEW(repair->scratch, double, rim->vertices.count);
    Ints near = {0};
    EACH (h, rim->edges) {
        const Vec3 a = corner_point(mesh, *h), b = corner_point(mesh, next_edge(*h));
        near.count = 0;
        point_tree_within(&rim->tree, mix(a, b, 0.5), distance(a, b) / 2, repair->scratch, &near);
        EACH (i, near) {
            const Vec3 p = rim->tree.points[*i];
            const double off = segment_distance(p, a, b), from_end = lesser(distance(p, a), distance(p, b));
            if (off > width || off >= SLENDER * from_end || (across[*i] >= 0 && off >= nearest[*i])) continue;
            // The split joins the vertex to the far corner, and no edge may be there twice.
            if (adjoins(mesh, rim, *i, edge_start(mesh, previous_edge(*h)))) continue;
            across[*i] = *h;
            nearest[*i] = off;
        }
    }
    return across;
}

// Turns the triangle of `h` into a fan from its far corner over the vertices, which are in order along `h`.
static void split_edge(Repair *repair, int h, Ranking vertices) {
    Mesh *mesh = &repair->mesh;
    const int apex = edge_start(mesh, previous_edge(h)), end = edge_end(mesh, h);
    mesh->corners.at[next_edge(h)] = vertices.at[0].index;
    for (int i = 0; i < vertices.count; i++) {
        const int next = i + 1 < vertices.count ? vertices.at[i + 1].index : end;
        mesh_add_triangle(repair->arena, mesh, vertices.at[i].index, next, apex);
        PUSH(repair->arena, repair->source, repair->source.at[h / 3]);
    }
    repair->counts[REPAIR_T_JUNCTION] += vertices.count;
    repair->cycles = NULL;
}

static int split_at_t_junctions(Repair *repair, const Rim *rim, double width) {
    const Mesh *mesh = &repair->mesh;
    const int *across = edges_across(repair, rim, width);
    const Groups on_edge = groups_by_key(repair->scratch, across, rim->vertices.count, mesh->corners.count);
    Marks changed = marks_new(repair->scratch, triangle_count(mesh));
    int split = 0;
    EACH (h, rim->edges) {
        if (group_at(&on_edge, *h).count == 0 || !mark(&changed, *h / 3)) continue;
        Ranking order = {0};
        EACH (i, group_at(&on_edge, *h))
            PUSH(repair->scratch, order,
                 (Ranked){distance(rim->tree.points[*i], corner_point(mesh, *h)), rim->vertices.at[*i]});
        sort_ranked(order.at, order.count);
        split_edge(repair, *h, order);
        split++;
    }
    return split;
}

typedef int Mend(Repair *repair, const Rim *rim, double width);

// The rim is found again only after a change.
typedef struct {
    Rim rim;
    ArenaMark before;
    double widest;
} Cracks;

// Gives the number of changes.
static int mend_rim(Repair *repair, Cracks *cracks, Mend *mend, double width) {
    const ArenaMark mark = arena_mark(repair->scratch);
    const int changes = mend(repair, &cracks->rim, width);
    arena_rewind(repair->scratch, changes ? cracks->before : mark);
    if (changes) cracks->rim = find_rim(repair, cracks->widest);
    return changes;
}

// 0 after the widest.
static double wider(double width, double widest) { return width < widest ? lesser(width * WIDENING, widest) : 0; }

// All merges come first: a vertex that has strayed along an edge from its partner looks like a T-junction.
void close_cracks(Repair *repair, double widest) {
    const double narrowest = lesser(repair->tolerance, widest);
    double noise = repair->tolerance;
    Cracks cracks = {.before = arena_mark(repair->scratch), .widest = widest};
    cracks.rim = find_rim(repair, widest);
    for (double width = narrowest; width > 0 && cracks.rim.edges.count;) {
        const int merged = mend_rim(repair, &cracks, merge_near_vertices, width);
        if (merged > MOSTLY * triangle_count(&repair->mesh) / 2) noise = width;
        width = wider(width, widest);
    }
    for (double width = narrowest; width > 0 && cracks.rim.edges.count;) {
        // A pass splits one edge of a triangle.
        for (int pass = 0; pass < 3 && mend_rim(repair, &cracks, split_at_t_junctions, width); pass++) continue;
        width = wider(width, widest);
    }
    repair->tolerance = noise;
    arena_rewind(repair->scratch, cracks.before);
}
