// Two surfaces that nearly touch along their border may miss each other, and leave a step, or cross at so slight an
// angle that no reader can tell where. The one with fewer points is moved until they cross clearly.
#include "geometry/meet.h"
#include "recognise/carve/carver.h"

// In spacings: how far from a border they may come nearest, how deeply they should overlap there, and how far a
// surface may move in all.
static const double REACH = 6, DEPTH = 0.06, FARTHEST = 0.6;
enum { PROBES = 12, ROUNDS = 4 };

typedef struct {
    int labels[2]; // the one with fewer points first
    LIST(Vec3) points;
} Border;

typedef LIST(Border) Borders;

static Borders borders_of(Arena *scratch, const ScanPoints *scan, const Groups *members) {
    Borders borders = {0};
    int *number = ints_filled(scratch, members->count, -1);
    for (int r = FREE_REGION + 1; r < members->count; r++) {
        const int first = borders.count;
        const Ints own = group_at(members, r);
        EACH (v, own)
            EACH (u, group_at(scan->neighbours, *v)) {
                const int other = scan->labels[*u], more = group_at(members, other).count - own.count;
                if (other == FREE_REGION || (more ? more < 0 : other <= r)) continue;
                if (number[other] < first) number[other] = borders.count;
                if (number[other] == borders.count) PUSH(scratch, borders, (Border){.labels = {r, other}});
                PUSH(scratch, borders.at[number[other]].points, mix(scan->points[*v], scan->points[*u], 0.5));
            }
    }
    return borders;
}

// How far the first surface must move along its normal. 0 if they are tangent as they are.
static double move_to_overlap(const Carver *c, const Surface *a, const Surface *b, const Border *border) {
    const int probes = min_int(PROBES, border->points.count);
    double move = 0, widest = 0;
    for (int i = 0; i < probes; i++) {
        Touch touch;
        if (!surfaces_touch(a, b, border->points.at[spread_pick(i, probes, border->points.count)],
                            REACH * c->scan.spacing, &touch))
            continue;
        const Foot foot = surface_foot(b, touch.point);
        const double beside =
            surface_foot(b, surface_project(a, add_scaled(touch.point, touch.across, c->scan.spacing))).distance;
        const double parting = copysign(1, beside - foot.distance),
                     lack = parting * foot.distance + DEPTH * c->scan.spacing;
        widest = greater(widest, touch.gap);
        if (lack > fabs(move) && lack < FARTHEST * c->scan.spacing)
            move = -parting * copysign(lack, dot(foot.normal, surface_foot(a, touch.point).normal));
    }
    return widest > c->lattice.neck / 2 ? move : 0;
}

static void move_surface(Surface *s, double by) {
    if (s->kind == SURFACE_PLANE)
        s->frame.origin = add_scaled(s->frame.origin, s->frame.z, by);
    else if (s->kind == SURFACE_TORUS)
        s->tube += by;
    else
        s->radius += s->kind == SURFACE_CONE ? by / cos(s->angle) : by;
}

void overlap_surfaces(Arena *scratch, const Carver *c, const Groups *members, Region *regions) {
    const Borders borders = borders_of(scratch, &c->scan, members);
    double *moved = NEW(scratch, double, members->count);
    for (int round = 0; round < ROUNDS; round++)
        EACH (border, borders) {
            const int r = border->labels[0];
            const double move = move_to_overlap(c, &regions[r].surface, &regions[border->labels[1]].surface, border);
            if (move * moved[r] < 0 || fabs(moved[r] + move) > FARTHEST * c->scan.spacing) continue;
            move_surface(&regions[r].surface, move);
            moved[r] += move;
            regions[r].uncertainty += fabs(move);
        }
}
