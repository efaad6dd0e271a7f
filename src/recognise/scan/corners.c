// A fillet between a floor and a wall goes on round the wall's own fillet as a torus. That has too few points to be
// found by fitting, but its neighbours give every number of it.
#include "recognise/scan/labeller.h"

enum { FEWEST_POINTS = 10, LARGE_CORNER = 120 };
static const double SQUARE = 5 * DEGREE;
// The torus passes its points within this share of the spacing, beyond the tolerance.
static const double NEAR = 0.3;

typedef struct {
    const Zone *floor, *bend; // a plane, and the cylinder that the wall turns along
    Zone torus;
    double middle, half; // the range of the bend's angle
} Corner;

static void measure_bend(const Labeller *l, Corner *c) {
    Vec3 mean = {0, 0, 0};
    EACH (v, c->bend->vertices) mean = add_scaled(mean, l->points[*v], 1.0 / c->bend->vertices.count);
    c->middle = surface_parameters(&c->bend->surface, mean).u;
    double sum = 0;
    EACH (v, c->bend->vertices)
        sum += fabs(unwrap(surface_parameters(&c->bend->surface, l->points[*v]).u, c->middle, TURN) - c->middle);
    c->half = 2 * sum / c->bend->vertices.count;
}

static bool lies_in(const Labeller *l, const Corner *c, int v) {
    const Vec3 point = l->calm[v];
    const Foot foot = zone_foot(&c->torus, point);
    return fabs(foot.distance) < NEAR * l->grain.spacing + NOISES_PER_TOLERANCE * l->grain.noise &&
           dot(foot.normal, zone_foot(c->floor, point).normal) > 0 &&
           dot(foot.normal, zone_foot(c->bend, point).normal) > 0 &&
           fabs(unwrap(surface_parameters(&c->bend->surface, point).u, c->middle, TURN) - c->middle) < c->half;
}

// It must fit as well as the zones that have the points now, and those must not be a torus already.
static void try_corner(Labeller *l, Corner *c) {
    Ints vertices = {0};
    measure_bend(l, c);
    double loss = 0;
    int in_tori = 0;
    for (int v = 0; v < l->measured; v++) {
        if (l->owner[v] == FREE_ZONE || !lies_in(l, c, v)) continue;
        const Zone *own = &l->zones.at[l->owner[v]];
        loss += pow(zone_foot(&c->torus, l->points[v]).distance, 2) - pow(zone_foot(own, l->points[v]).distance, 2);
        in_tori += own->surface.kind == SURFACE_TORUS && (own->hinted || own->vertices.count > LARGE_CORNER);
        PUSH(l->scratch, vertices, v);
    }
    if (vertices.count < FEWEST_POINTS || 2 * in_tori > vertices.count || loss > vertices.count * bulk_variance(l))
        return;
    EACH (v, vertices) l->owner[*v] = l->zones.count;
    PUSH(l->arena, l->zones, c->torus);
}

static void try_bend(Labeller *l, int fillet, int floor, int bend) {
    Corner c = {&l->zones.at[floor], &l->zones.at[bend], l->zones.at[fillet], 0, 0};
    const Surface *cylinder = &c.bend->surface;
    const Vec3 up = zone_foot(c.floor, cylinder->frame.origin).normal;
    if (cylinder->kind != SURFACE_CYLINDER || fabs(dot(up, cylinder->frame.z)) < cos(SQUARE)) return;
    const double tube = c.torus.surface.radius, ring = cylinder->radius - c.torus.sense * c.bend->sense * tube;
    const double height = zone_foot(c.floor, cylinder->frame.origin).distance + c.torus.sense * tube;
    if (ring < l->grain.spacing) return;
    const Vec3 centre = add_scaled(cylinder->frame.origin, cylinder->frame.z, -height / dot(up, cylinder->frame.z));
    c.torus = (Zone){{SURFACE_TORUS, frame_about(centre, cylinder->frame.z), ring, tube, 0, NULL},
                     c.torus.sense,
                     .hinted = true,
                     .constructed = true};
    try_corner(l, &c);
}

// The tangent neighbour at a place in a zone's list of borders, or -1.
static int tangent_zone(const Labeller *l, int zone, int place) {
    const Border *border = &l->borders.at[l->borders_of[zone].at[place]];
    return border->tangent ? other_zone(border, zone) : -1;
}

static bool is_plane(const Labeller *l, int zone) {
    return zone >= 0 && l->zones.at[zone].surface.kind == SURFACE_PLANE;
}

void construct_corners(Labeller *l) {
    const ArenaMark start = arena_mark(l->scratch);
    for (int fillet = FREE_ZONE + 1, count = l->zones.count; fillet < count; fillet++) {
        const int borders = l->zones.at[fillet].surface.kind == SURFACE_CYLINDER ? l->borders_of[fillet].count : 0;
        for (int pair = 0; pair < borders * borders; pair++) {
            const int floor = tangent_zone(l, fillet, pair / borders), wall = tangent_zone(l, fillet, pair % borders);
            for (int i = 0; floor != wall && is_plane(l, floor) && is_plane(l, wall) && i < l->borders_of[wall].count;
                 i++)
                if (tangent_zone(l, wall, i) >= 0) try_bend(l, fillet, floor, tangent_zone(l, wall, i));
        }
    }
    arena_rewind(l->scratch, start);
}
