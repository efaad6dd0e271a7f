#include "recognise/primitive/remainder.h"

Corners find_remainder(Run *run, const Soup *soup, const Bodies *bodies, bool *const *replaced) {
    const ArenaMark start = arena_mark(run->scratch);
    bool *stays = NEW(run->scratch, bool, soup->corners.count / 3);
    EACH (t, bodies->left_out) stays[*t] = true;
    for (int b = 0; b < bodies->list.count; b++) {
        const Body *body = &bodies->list.at[b];
        for (int t = 0; t < triangle_count(&body->mesh); t++) stays[body->source[t]] |= !replaced[b][t];
    }
    Corners corners = {0};
    for (int h = 0; h < soup->corners.count; h++)
        if (stays[h / 3]) PUSH(run->arena, corners, soup_corner(soup, h));
    arena_rewind(run->scratch, start);
    return corners;
}
