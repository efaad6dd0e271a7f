// Borders that run between the vertices never pinch, and exactly three of them meet at each junction.
#include "geometry/meet.h"
#include "recognise/fit/refine.h"
#include "recognise/scan/labeller.h"

// A surface is known to this many times the error of the mean of its points,
static const double ERRORS = 9;
// but no better than this share of their errors, and so many times the warp.
static const double BEST = 0.4, WARPS = 3;

// The blur shrinks a curved face by an amount that is known only to this share of the blur over the radius.
static const double SHRINKING = 0.25;
// A corner has the radius of one of its fillets, as far as that was known then: to this share.
static const double BORROWED = 0.03;
// A vertex that was not seen moves by so many spacings at most.
static const double REACH = 12;

typedef struct {
    Arena *arena;
    const Labeller *l;
    const Mesh *mesh;
    Mesh *ideal;
    Ints labels;
    int *middle; // for each half-edge between two zones, its new vertex
    int next;    // the old triangle whose place is still free, or -1
} Cutter;

static int add_point(Cutter *c, Vec3 point) {
    PUSH(c->arena, c->ideal->points, point);
    return c->ideal->points.count - 1;
}

// The first corner is an old vertex, and gives the label.
static void add_triangle(Cutter *c, int first, int second, int third) {
    const int corners[3] = {first, second, third}, t = c->next < 0 ? c->labels.count : c->next;
    if (c->next < 0) PUSH(c->arena, c->labels, 0);
    for (int k = 0; k < 3; k++) {
        if (c->next < 0) PUSH(c->arena, c->ideal->corners, 0);
        c->ideal->corners.at[3 * t + k] = corners[k];
    }
    c->labels.at[t] = c->l->owner[first];
    c->next = -1;
}

static void cut_triangle(Cutter *c, int t) {
    const int *v = c->mesh->corners.at + 3 * t, *middle = c->middle + 3 * t;
    const int cuts = (middle[0] >= 0) + (middle[1] >= 0) + (middle[2] >= 0);
    c->next = t;
    if (cuts == 0) add_triangle(c, v[0], v[1], v[2]);
    const Vec3 *denoised = c->ideal->points.at;
    const int centre =
        cuts == 3 ? add_point(c, scale(add(add(denoised[v[0]], denoised[v[1]]), denoised[v[2]]), 1.0 / 3)) : -1;
    for (int k = 0; k < 3 && cuts; k++) {
        const int next = (k + 1) % 3, last = (k + 2) % 3;
        if (cuts == 3) {
            add_triangle(c, v[k], middle[k], centre);
            add_triangle(c, v[k], centre, middle[last]);
        } else if (middle[k] < 0) {
            add_triangle(c, v[k], v[next], middle[next]);
            add_triangle(c, v[k], middle[next], middle[last]);
            add_triangle(c, v[last], middle[last], middle[next]);
        }
    }
}

// Where the scanner saw little or nothing, the faces go on until they meet.
static Vec3 likely_place(const Labeller *l, int v) {
    if (l->owner[v] == FREE_ZONE || l->says[v] == 1) return l->denoised[v];
    const Vicinity vicinity = vicinity_of(l, v);
    const Surface *surfaces[NEAR_ZONES];
    int count = 0;
    for (int i = 0; i < vicinity.count; i++)
        if (!i || (v >= l->measured && vicinity.at[i].beside && vicinity.at[i].zone != FREE_ZONE))
            surfaces[count++] = &l->zones.at[vicinity.at[i].zone].surface;
    return mix(surfaces_meet(surfaces, count, l->denoised[v], REACH * l->grain.spacing), l->denoised[v], l->says[v]);
}

// The kind that a hint asks for must not be rounded away.
static Region region_of(const Labeller *l, const Zone *zone) {
    if (zone == l->zones.at + FREE_ZONE) return free_region();
    double says = 0;
    EACH (v, zone->vertices) says += (*v < l->measured) / squared(l->errors[*v]);
    const double error = sqrt(zone->count / greater(says, 1 / squared(l->grain.spacing)));
    const Surface *s = &zone->surface;
    const double radius = nominal_radius(s);
    const double shrinking = s->kind == SURFACE_PLANE ? 0
                                                      : greater(l->blur, SAMPLING * squared(l->grain.spacing)) /
                                                            greater(radius, l->grain.spacing);
    const double scatter = greater(error * greater(ERRORS / sqrt(max_int(zone->count, 1)), BEST), WARPS * l->waviness);
    const bool borrowed = s->kind == SURFACE_SPHERE && !(zone->freedom & RADIUS);
    const double noise = zone->hinted ? error / sqrt(max_int(zone->count, 1))
                                      : scatter + SHRINKING * shrinking + borrowed * BORROWED * radius;
    return (Region){.surface = zone->surface,
                    .reversed = zone->sense < 0,
                    .noise = noise,
                    .tolerance = noise,
                    .uncertainty = greater(noise, scatter)};
}

void cut_between_zones(Run *run, const Labeller *l, Mesh *ideal, Regions *regions) {
    const Mesh *mesh = l->mesh;
    const int count = mesh->corners.count;
    const ArenaMark start = arena_mark(run->scratch);
    *ideal = (Mesh){.corners = {NEW(run->arena, int, count), count, count}};
    Cutter c = {run->arena,
                l,
                mesh,
                ideal,
                {NEW(run->arena, int, count / 3), count / 3, count / 3},
                .middle = ints_filled(run->scratch, count, -1)};
    for (int v = 0; v < l->count; v++) add_point(&c, likely_place(l, v));
    for (int h = 0; h < count; h++) {
        const int from = edge_start(mesh, h), to = edge_end(mesh, h);
        if (l->owner[from] == l->owner[to] || c.middle[h] >= 0) continue;
        c.middle[h] = add_point(&c, mix(ideal->points.at[from], ideal->points.at[to], 0.5));
        if (mesh->twin[h] >= 0) c.middle[mesh->twin[h]] = c.middle[h];
    }
    for (int t = 0; t < count / 3; t++) cut_triangle(&c, t);
    arena_rewind(run->scratch, start);
    pair_half_edges(run->arena, run->scratch, ideal);
    *regions = (Regions){.of_triangle = c.labels.at};
    EACH (zone, l->zones) {
        Region region = region_of(l, zone);
        if (region.surface.kind == SURFACE_PLANE && region.reversed) {
            region.surface = plane_turned_over(&region.surface);
            region.reversed = false;
        }
        PUSH(run->arena, regions->list, region);
    }
}
