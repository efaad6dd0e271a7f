#include "mesh/openings.h"

static void add_openings(Arena *arena, const Mesh *mesh, Openings *openings) {
    const Rims rims = mesh_rims(arena, mesh);
    EACH (rim, rims) {
        Opening opening = {.edges = rim->count, .box = box_empty()};
        EACH (h, *rim) {
            opening.length += edge_length(mesh, *h);
            box_include(&opening.box, corner_point(mesh, *h));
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
