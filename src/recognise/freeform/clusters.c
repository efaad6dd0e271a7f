// Triangles are gathered in ever larger parts, across the borders with the least mean evidence first. What is joined
// last is the likeliest edge of the design, however noisy its single edges are.
#include "recognise/freeform/split.h"

// This share of the borders is taken away before their means are found again.
static const double AT_ONCE = 0.25;
// So many edges with no evidence are added to each border, since a short one proves little.
static const double PRIOR_EDGES = 0.5;

static double evidence_of(const Frontier *frontier) { return frontier->evidence / (frontier->edges + PRIOR_EDGES); }

Frontiers frontiers_between(Arena *scratch, const Mesh *mesh, const double *evidence, int *sets) {
    Frontiers single = {0};
    for (int h = 0; h < mesh->corners.count; h++)
        if (mesh->twin[h] > h) PUSH(scratch, single, (Frontier){{h / 3, mesh->twin[h] / 3}, evidence[h], 1, 0});
    return gather_frontiers(scratch, single, sets, triangle_count(mesh));
}

Frontiers gather_frontiers(Arena *scratch, Frontiers old, int *sets, int count) {
    Ranking pairs = {0}, weakest = {0};
    EACH (frontier, old) {
        const int a = sets_root(sets, frontier->parts[0]), b = sets_root(sets, frontier->parts[1]);
        *frontier = (Frontier){{min_int(a, b), max_int(a, b)}, frontier->evidence, frontier->edges, 0};
        if (a != b)
            PUSH(scratch, pairs, (Ranked){(double)min_int(a, b) * count + max_int(a, b), (int)(frontier - old.at)});
    }
    sort_ranked(pairs.at, pairs.count);
    for (int i = 0, first = 0; i < pairs.count; i++) {
        Frontier *sum = &old.at[pairs.at[first].index];
        sum->evidence += i > first ? old.at[pairs.at[i].index].evidence : 0;
        sum->edges += i > first ? old.at[pairs.at[i].index].edges : 0;
        if (i + 1 < pairs.count && pairs.at[i + 1].key == pairs.at[i].key) continue;
        PUSH(scratch, weakest, (Ranked){sum->mean = evidence_of(sum), pairs.at[first].index});
        first = i + 1;
    }
    sort_ranked(weakest.at, weakest.count);
    Frontiers gathered = {0};
    EACH (next, weakest) PUSH(scratch, gathered, old.at[next->index]);
    return gathered;
}

Parting part_by_evidence(Arena *scratch, const Area *area, double least_share) {
    const Mesh *mesh = &area->mesh;
    const int count = triangle_count(mesh);
    int *sets = sets_new(scratch, count);
    Frontiers frontiers = frontiers_between(scratch, mesh, edge_evidence(scratch, area), sets), joined = {0};
    double *sizes = NEW(scratch, double, count); // the shares of the area and of the triangles, added
    const double whole = mesh_area(mesh);
    for (int t = 0; t < count; t++) sizes[t] = (triangle_area(mesh, t) / whole + 1.0 / count) / 2;
    Marks changed = marks_new(scratch, count);
    Parting parting = {.part_of = sets_new(scratch, count)};
    int before_last = -1;
    for (; frontiers.count; frontiers = gather_frontiers(scratch, frontiers, sets, count)) {
        marks_clear(&changed);
        for (const Frontier *f = frontiers.at; f <= frontiers.at + (int)(AT_ONCE * frontiers.count); f++) {
            const int a = sets_root(sets, f->parts[0]), b = sets_root(sets, f->parts[1]);
            const int smaller = sizes[a] < sizes[b] ? a : b;
            if (a == b || marked(&changed, smaller) ||
                (sizes[smaller] > least_share && marked(&changed, a + b - smaller)))
                continue;
            if (sizes[smaller] > least_share) {
                before_last = joined.count;
                parting.evidence = f->mean;
            }
            PUSH(scratch, joined, *f);
            sets_join(sets, a, b);
            sizes[min_int(a, b)] = sizes[a] + sizes[b];
            mark(&changed, min_int(a, b));
        }
    }
    for (int i = 0; i < before_last; i++) sets_join(parting.part_of, joined.at[i].parts[0], joined.at[i].parts[1]);
    parting.count = before_last < 0 ? 1 : sets_number(parting.part_of, count);
    return parting;
}
