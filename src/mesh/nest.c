#include "mesh/nest.h"

#include "mesh/inside.h"

// How many points of a body must all lie inside another for it to be enclosed, and not merely overlapping.
enum { ENCLOSURE_PROBES = 24 };

// A closed body.
typedef struct {
    int body;
    Box box;
    bool inwards;      // as it was read
    TriangleTree tree; // once it is needed
} Hull;

typedef struct {
    Arena *scratch;
    const Hull *hulls; // the largest first
    int own;
    Ranking around; // those that might hold it, the smallest first
} Search;

static Box hull_box(const void *hulls, int i) { return ((const Hull *)hulls)[i].box; }

static void note_hull(void *context, int i) {
    Search *search = context;
    const Hull *own = &search->hulls[search->own], *other = &search->hulls[i];
    if (i < search->own && other->inwards != own->inwards && box_distance(&other->box, own->box.low) == 0 &&
        box_distance(&other->box, own->box.high) == 0)
        PUSH(search->scratch, search->around, (Ranked){-i, i});
}

static bool encloses(Arena *scratch, const Body *bodies, Hull *outer, const Mesh *inner) {
    if (!outer->tree.items) outer->tree = triangle_tree_build(scratch, &bodies[outer->body].mesh);
    for (int t = 0; t < triangle_count(inner); t += 1 + triangle_count(inner) / ENCLOSURE_PROBES)
        if (!tree_encloses(&outer->tree, triangle_centre(inner, t))) return false;
    return true;
}

void nest_bodies(Run *run, Bodies *bodies, int first) {
    Arena *scratch = run->scratch;
    const ArenaMark start = arena_mark(scratch);
    Body *list = bodies->list.at;
    Ranking order = {0};
    double *volumes = NEW(scratch, double, bodies->list.count - first);
    for (int b = first; b < bodies->list.count; b++) {
        if (!list[b].closed) continue;
        volumes[b - first] = mesh_volume(&list[b].mesh);
        PUSH(scratch, order, (Ranked){-fabs(volumes[b - first]), b});
    }
    sort_ranked(order.at, order.count);
    Hull *hulls = NEW(scratch, Hull, order.count);
    for (int i = 0; i < order.count; i++) {
        const int b = order.at[i].index;
        hulls[i] = (Hull){b, mesh_box(&list[b].mesh), .inwards = volumes[b - first] < 0};
    }
    const BoxTree tree = box_tree_build(scratch, hulls, order.count, hull_box, NULL);
    for (Search search = {scratch, hulls, .own = 0}; search.own < order.count; search.own++) {
        const Hull *own = &hulls[search.own];
        Body *body = &list[own->body];
        search.around.count = 0;
        box_tree_visit(&tree, &own->box, note_hull, &search);
        sort_ranked(search.around.at, search.around.count);
        EACH (next, search.around) {
            if (!encloses(scratch, list, &hulls[next->index], &body->mesh)) continue;
            if (list[hulls[next->index].body].cavity_of < 0) body->cavity_of = hulls[next->index].body;
            break;
        }
        if (own->inwards == (body->cavity_of >= 0)) continue;
        mesh_reverse(&body->mesh);
        bodies->repairs[REPAIR_INSIDE_OUT]++;
    }
    arena_rewind(scratch, start);
}
