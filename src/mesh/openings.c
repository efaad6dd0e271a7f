#include "mesh/openings.h"

static void add_openings(Arena *arena, const Mesh *mesh, Openings *openings) {
    Marks seen = marks_new(arena, mesh->corners.count);
    for (int first = 0; first < mesh->corners.count; first++) {
        if (mesh->twin[first] >= 0 || marked(&seen, first)) continue;
        Opening opening = {.box = box_empty()};
        for (int h = first; mark(&seen, h); h = next_open_edge(mesh, h)) {
            opening.edges++;
            opening.length += edge_length(mesh, h);
            box_include(&opening.box, corner_point(mesh, h));
        }
        PUSH(arena, *openings, opening);
    }
}

Openings find_openings(Run *run, const Bodies *bodies) {
    const ArenaMark start = arena_mark(run->scratch);
    Openings found = {0}, sorted = {0};
    EACH (body, bodies->list)
        if (!body->closed) add_openings(run->scratch, &body->mesh, &found);
    Ranked *order = NEW(run->scratch, Ranked, found.count);
    for (int i = 0; i < found.count; i++) order[i] = (Ranked){-found.at[i].length, i};
    sort_ranked(order, found.count);
    for (int i = 0; i < found.count; i++) PUSH(run->arena, sorted, found.at[order[i].index]);
    arena_rewind(run->scratch, start);
    return sorted;
}
