#include "mesh/repair.h"

// Faces that leave an edge within this many radians of each other lie on each other.
static const double COINCIDENT = 1e-4;

// The other half-edge of an edge that has exactly two, whichever way it runs; or -1.
static int partner_of(const int *around, int h) { return around[h] != h && around[around[h]] == h ? around[h] : -1; }

// Spreads a side over one connected sheet. The side that most of its area already has is kept.
static void orient_sheet(const Mesh *mesh, const int *around, int seed, int *queue, signed char *side) {
    int count = 1;
    double kept_area = 0;
    queue[0] = seed;
    side[seed] = 1;
    for (int i = 0; i < count; i++) {
        const int t = queue[i];
        kept_area += side[t] * triangle_area(mesh, t);
        for (int h = 3 * t; h < 3 * t + 3; h++) {
            const int partner = partner_of(around, h);
            if (partner < 0 || side[partner / 3]) continue;
            side[partner / 3] = (signed char)(edge_start(mesh, h) == edge_end(mesh, partner) ? side[t] : -side[t]);
            queue[count++] = partner / 3;
        }
    }
    for (int i = 0; i < count && kept_area < 0; i++) side[queue[i]] = (signed char)-side[queue[i]];
}

static bool neighbours_agree(const Mesh *mesh, const int *around) {
    for (int h = 0; h < mesh->corners.count; h++)
        if (partner_of(around, h) > h && edge_start(mesh, h) == edge_start(mesh, around[h])) return false;
    return true;
}

static void orient(Repair *repair) {
    Mesh *mesh = &repair->mesh;
    const int *around = edge_cycles(repair);
    if (neighbours_agree(mesh, around)) return;
    int *queue = NEW(repair->scratch, int, triangle_count(mesh));
    signed char *side = NEW(repair->scratch, signed char, triangle_count(mesh));
    for (int t = 0; t < triangle_count(mesh); t++)
        if (!side[t]) orient_sheet(mesh, around, t, queue, side);
    for (int h = 0; h < mesh->corners.count; h += 3) {
        if (side[h / 3] > 0) continue;
        const int second = mesh->corners.at[h + 1];
        mesh->corners.at[h + 1] = mesh->corners.at[h + 2];
        mesh->corners.at[h + 2] = second;
        repair->counts[REPAIR_FLIPPED]++;
    }
    repair->cycles = NULL;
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
    orient(repair);
    const int *around = edge_cycles(repair);
    mesh->twin = ints_filled(repair->arena, mesh->corners.count, -1);
    for (int last = 0; last < mesh->corners.count; last++) {
        const int first = around[last];
        if (first >= last) continue;
        if (around[first] == last) {
            if (edge_start(mesh, first) == edge_end(mesh, last)) pair(mesh, first, last);
            continue;
        }
        Ints uses = {0};
        for (int h = first; h != first || !uses.count; h = around[h]) PUSH(repair->scratch, uses, h);
        pair_around_edge(repair, uses);
    }
    arena_free(&repair->cycle_memory);
    repair->cycles = NULL;
    arena_rewind(repair->scratch, mark);
}
