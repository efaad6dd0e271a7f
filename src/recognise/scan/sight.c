// A scanner that looks at a part sees little of its pockets and bores, and its software makes up the rest. How much it
// could see of a vertex is the share of the directions from which no other lies before it, by a depth map for each.
#include "recognise/fit/refine.h"
#include "recognise/scan/labeller.h"

enum { VIEWS = 64 };
// In spacings: the side of a pixel, and how far behind the foremost vertex in it another is still seen.
static const double PIXEL = 1.6, BEHIND = 4;
// A surface is not seen from a direction that leans less its way than this.
static const double GRAZING = 0.3;
// A vertex that is seen from this share of the directions that it faces has its full say.
static const double OPEN = 0.45;
// One with less than this trust is hidden, and so is a zone with less than the second number on average.
static const double HIDDEN = 0.25, HIDDEN_ZONE = 0.45;
// The least trust is this power of the caution, and so is the least say, or the second on a rough scan. The caution is
// raised by this much for each share of the hidden vertices that no primitive fits, beyond the share of the others and
// chance: a CT scan sees them as well as any.
static const double DISTRUST = 4, SILENCE = 1.5, EXCESS_CAUTION = 8, CHANCE_EXCESS = 0.1;
enum { MOST_PIXELS = 1024 }; // each way

// Evenly over the sphere, along a spiral.
static Vec3 view_direction(int view) {
    const double z = 1 - (2 * view + 1.0) / VIEWS, around = view * PI * (3 - sqrt(5));
    return vec3(sqrt(1 - z * z) * cos(around), sqrt(1 - z * z) * sin(around), z);
}

static void look_from(Labeller *l, const Box *box, Vec3 direction, double *seen) {
    const ArenaMark start = arena_mark(l->scratch);
    const Frame frame = frame_about(box_centre(*box), direction);
    const double size = box_diagonal(box), pixel = greater(PIXEL * l->grain.spacing, size / MOST_PIXELS);
    const int side = (int)(size / pixel) + 2;
    double *front = NEW(l->scratch, double, (size_t)side *(size_t)side);
    for (int pass = 0; pass < 2; pass++)
        for (int v = 0; v < l->count; v++) {
            const Vec3 at = add_scaled(frame_local(&frame, l->points[v]), vec3(1, 1, 1), size / 2);
            double *foremost = &front[(int)(at.x / pixel) * side + (int)(at.y / pixel)];
            *foremost = greater(*foremost, at.z);
            if (pass && dot(l->normals[v], direction) > GRAZING) seen[v] += at.z > *foremost - BEHIND * pixel;
        }
    arena_rewind(l->scratch, start);
}

void weigh_by_sight(Labeller *l) {
    const ArenaMark start = arena_mark(l->scratch);
    const Box box = mesh_box(l->mesh);
    double *seen = NEW(l->scratch, double, l->count), all[2] = {0, 0}, free[2] = {0, 0};
    const bool *tiles = tile_zones(l);
    for (int view = 0; view < VIEWS; view++) look_from(l, &box, view_direction(view), seen);
    for (int v = 0; v < l->measured; v++) {
        seen[v] = squared(seen[v] / (OPEN * VIEWS * (1 - GRAZING) / 2));
        all[seen[v] < HIDDEN]++;
        free[seen[v] < HIDDEN] += l->owner[v] == FREE_ZONE || tiles[l->owner[v]];
    }
    const double excess = free[1] / greater(all[1], 1) - free[0] / greater(all[0], 1);
    const double caution = greater(l->caution, 1 + EXCESS_CAUTION * (excess - CHANCE_EXCESS));
    for (int v = 0; v < l->measured; v++) {
        l->says[v] = clamp(seen[v], pow(caution, is_rough(l) ? -SILENCE : -DISTRUST), 1);
        l->trust[v] = clamp(seen[v], pow(caution, -DISTRUST), 1);
    }
    arena_rewind(l->scratch, start);
}

bool are_hidden(const Labeller *l, Ints vertices) {
    double trust = 0;
    int measured = 0;
    EACH (v, vertices) {
        trust += l->trust[*v];
        measured += *v < l->measured;
    }
    return trust < HIDDEN_ZONE * measured;
}

bool is_overfitted(const Labeller *l, const Zone *zone, Ints vertices) {
    const SurfaceKind kind = zone->surface.kind;
    const bool plain =
        kind == SURFACE_PLANE || kind == SURFACE_CYLINDER || (kind == SURFACE_CONE && !(zone->freedom & SHIFT_X));
    return !plain && is_rough(l) && are_hidden(l, vertices);
}

const bool *hidden_triangles(Arena *arena, const Labeller *l, const Scan *scan, const Body *body) {
    bool *hidden = NEW(arena, bool, triangle_count(&body->mesh)), any = false;
    for (int t = 0; t < triangle_count(&body->mesh); t++) {
        const int v = edge_start(&scan->mesh, 3 * scan->now[t]);
        any |= hidden[t] = v < l->measured && l->trust[v] < HIDDEN;
    }
    return any ? hidden : NULL;
}
