#include "mesh/repair.h"

// Faces that leave an edge within this many radians of each other lie on each other.
static const double COINCIDENT = 1e-4;

// Partners across the edges that have exactly two triangles, whichever way those face.
static int *simple_partners(Arena *arena, const Mesh *mesh, const Groups *edges) {
    int *partner = ints_filled(arena, mesh->corners.count, -1);
    for (int e = 0; e < edges->count; e++) {
        const Ints uses = group_at(edges, e);
        if (uses.count != 2) continue;
        partner[uses.at[0]] = uses.at[1];
        partner[uses.at[1]] = uses.at[0];
    }
    return partner;
}

// Spreads a side over one connected sheet. The side that most of its area already has is kept.
static void orient_sheet(const Mesh *mesh, const int *partner, int seed, int *queue, signed char *side) {
    int count = 1;
    double kept_area = 0;
    queue[0] = seed;
    side[seed] = 1;
    for (int i = 0; i < count; i++) {
        const int t = queue[i];
        kept_area += side[t] * triangle_area(mesh, t);
        for (int h = 3 * t; h < 3 * t + 3; h++) {
            if (partner[h] < 0 || side[partner[h] / 3]) continue;
            side[partner[h] / 3] =
                (signed char)(edge_start(mesh, h) == edge_end(mesh, partner[h]) ? side[t] : -side[t]);
            queue[count++] = partner[h] / 3;
        }
    }
    for (int i = 0; i < count && kept_area < 0; i++) side[queue[i]] = (signed char)-side[queue[i]];
}

static int orient(Repair *repair, const Groups *edges) {
    Mesh *mesh = &repair->mesh;
    const int *partner = simple_partners(repair->scratch, mesh, edges);
    int *queue = NEW(repair->scratch, int, triangle_count(mesh)), flipped = 0;
    signed char *side = NEW(repair->scratch, signed char, triangle_count(mesh));
    for (int t = 0; t < triangle_count(mesh); t++)
        if (!side[t]) orient_sheet(mesh, partner, t, queue, side);
    for (int h = 0; h < mesh->corners.count; h += 3) {
        if (side[h / 3] > 0) continue;
        const int second = mesh->corners.at[h + 1];
        mesh->corners.at[h + 1] = mesh->corners.at[h + 2];
        mesh->corners.at[h + 2] = second;
        flipped++;
    }
    repair->counts[REPAIR_FLIPPED] += flipped;
    return flipped;
}

static void pair(Mesh *mesh, int a, int b) {
    mesh->twin[a] = b;
    mesh->twin[b] = a;
}

// Going round the edge, each triangle enters material or leaves it. Pairing them like brackets keeps bodies apart.
static void pair_around_edge(Repair *repair, Ints uses) {
    Mesh *mesh = &repair->mesh;
    const int start = edge_start(mesh, uses.at[0]);
    const Frame frame = frame_about(mesh->points.at[start], unit(edge_vector(mesh, uses.at[0])));
    Ranked *around = NEW(repair->scratch, Ranked, uses.count);
    for (int i = 0; i < uses.count; i++) {
        const Vec3 apex = frame_local(&frame, corner_point(mesh, previous_edge(uses.at[i])));
        const bool enters = edge_start(mesh, uses.at[i]) != start;
        around[i] = (Ranked){remainder(atan2(apex.y, apex.x) + (enters ? COINCIDENT : 0), TURN), uses.at[i]};
    }
    sort_ranked(around, uses.count);
    Ints entered = {0};
    for (int i = 0; i < 2 * uses.count; i++) {
        const int h = around[i % uses.count].index;
        if (edge_start(mesh, h) != start) {
            if (i < uses.count) PUSH(repair->scratch, entered, h);
        } else if (mesh->twin[h] < 0 && entered.count)
            pair(mesh, h, entered.at[--entered.count]);
    }
    repair->counts[REPAIR_TOUCHING]++;
}

void orient_and_pair(Repair *repair) {
    const ArenaMark mark = arena_mark(repair->scratch);
    Mesh *mesh = &repair->mesh;
    Groups edges = group_edges(repair->scratch, mesh);
    if (orient(repair, &edges)) edges = group_edges(repair->scratch, mesh);
    mesh->twin = ints_filled(repair->arena, mesh->corners.count, -1);
    for (int e = 0; e < edges.count; e++) {
        const Ints uses = group_at(&edges, e);
        if (uses.count > 2)
            pair_around_edge(repair, uses);
        else if (uses.count == 2 && edge_start(mesh, uses.at[0]) == edge_end(mesh, uses.at[1]))
            pair(mesh, uses.at[0], uses.at[1]);
    }
    arena_rewind(repair->scratch, mark);
}
