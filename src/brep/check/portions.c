#include "brep/check/portions.h"

#include "base/groups.h"

// A portion has about so many. A face with up to twice as many stays whole.
enum { FEW_HOLES = 24 };

// A curve bulges beyond the box of its probes by less than this share of that box.
static const double BULGE = 0.05;

static Box box_of(const Shell *shell, const Wire *wire) {
    Box box = box_empty();
    double margin = 0;
    EACH (use, *wire) {
        const Edge *edge = &shell->edges.at[use->edge];
        margin = greater(margin, shell->vertices.at[edge->start].tolerance);
        edge_include(&box, edge);
    }
    return box_widened(box, margin + BULGE * box_diagonal(&box));
}

// The holes that may touch each other, by a sweep along the direction in which they spread most.
static Groups find_clusters(Arena *arena, const Shell *shell, const Wire *holes, int count) {
    Box *boxes = NEW(arena, Box, count), all = box_empty();
    for (int i = 0; i < count; i++) {
        boxes[i] = box_of(shell, &holes[i]);
        box_include(&all, boxes[i].low);
    }
    const Vec3 extent = sub(all.high, all.low);
    const int axis = extent.x >= greater(extent.y, extent.z) ? 0 : extent.y >= extent.z ? 1 : 2;
    Ranked *order = NEW(arena, Ranked, count);
    for (int i = 0; i < count; i++) order[i] = (Ranked){component(boxes[i].low, axis), i};
    sort_ranked(order, count);
    int *cluster = sets_new(arena, count);
    for (int i = 0; i < count; i++) {
        const Box *box = &boxes[order[i].index];
        for (int j = i + 1; j < count && order[j].key <= component(box->high, axis); j++)
            if (boxes_overlap(box, &boxes[order[j].index])) sets_join(cluster, order[i].index, order[j].index);
    }
    const int clusters = sets_number(cluster, count);
    return groups_by_key(arena, cluster, count, clusters);
}

void add_portions(Arena *arena, const Shell *shell, const Face *face, Faces *portions) {
    const int first = portions->count;
    if (face->wires.count <= 2 * FEW_HOLES) {
        PUSH(arena, *portions, *face);
        return;
    }
    const Wire *holes = face->wires.at + 1;
    const Groups clusters = find_clusters(arena, shell, holes, face->wires.count - 1);
    for (int c = 0; c < clusters.count;) {
        Face portion = *face;
        portion.wires.count = portion.wires.capacity = 0;
        PUSH(arena, portion.wires, face->wires.at[0]);
        for (; c < clusters.count && portion.wires.count <= FEW_HOLES; c++)
            EACH (hole, group_at(&clusters, c)) PUSH(arena, portion.wires, holes[*hole]);
        PUSH(arena, *portions, portion);
    }
    Shell measured = shell_with(shell, portions->at + first, portions->count - first);
    shell_measure(&measured);
}
