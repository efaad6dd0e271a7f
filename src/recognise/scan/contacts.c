// Two zones that are tangent touch along a parallel or a meridian of one of them.
#include "geometry/meet.h"
#include "recognise/fit/refine.h"
#include "recognise/scan/labeller.h"

enum { PROBES = 12, MOST_PASSES = 100 };
// Two zones touch if their normals agree within this many spacings of their border,
static const double REACH = 6;
// and they are no farther apart there than this many noises, and this share of the spacing.
static const double GAP_NOISES = 1.5, GAP_SPACINGS = 0.12;

// The line of contact slants from a parallel or meridian by less than this, and wanders by fewer spacings than this.
static const double MOST_SLANT = 0.3, WANDER = 2.5;

// In nats: for each neighbour in another zone, and for each spacing beyond the line.
static const double BORDER_PRICE = 1, SIDE_PRICE = 12;
// The line runs on where the border does not. A surface that suits a vertex better by this much keeps it anyway.
static const double PLAINLY = 2;

// A border that is not tangent is a kink if it bends by less than this. A tile has several, over this share of its
// outline.
static const double KINK = 20 * DEGREE, KINKED = 0.35;
// Faces whose axes are within this angle, and a spacing, are turned together.
static const double COAXIAL = 2 * DEGREE;
// A spur of one zone goes to another that has more than this share of the vertices around it.
static const double SURROUNDED = 0.6;

// Two zones that meet.
typedef struct {
    int zones[2];
    LIST(Vec3) points; // between their vertices
    bool tangent;
    int ruler, direction; // the zone, and its parameter
    double at, rate;      // its value on the border, and its change for each millimetre towards the second zone
} Border;

typedef struct {
    Labeller *l;
    LIST(Border) borders;
    Ints *borders_of; // each zone
    Ints beside;      // the vertices on them
} Census;

static Border *border_between(const Census *c, int a, int b) {
    EACH (number, c->borders_of[a]) {
        Border *border = &c->borders.at[*number];
        if (border->zones[border->zones[0] == a] == b) return border;
    }
    return NULL;
}

static double parameter_beyond(const Surface *surface, int direction, Vec3 point, double from) {
    return unwrap(parameter(surface_parameters(surface, point), direction), from,
                  parameter(surface_periods(surface), direction)) -
           from;
}

// How far a point lies beyond a tangent border, seen from one of its zones.
static double beyond_border(const Labeller *l, const Border *border, int zone, Vec3 point) {
    const double change = parameter_beyond(&l->zones.at[border->ruler].surface, border->direction, point, border->at);
    return (zone == border->zones[0] ? change : -change) / border->rate;
}

// Takes the parameter that changes most across the border and least along it.
static void choose_ruler(const Labeller *l, Border *border, const Touch *touches, int count) {
    const double step = l->grain.spacing / 10;
    double least = MOST_SLANT;
    for (int choice = 0; choice < 4; choice++) {
        const Surface *surface = &l->zones.at[border->zones[choice / 2]].surface;
        if (!surface_has_axis(surface)) continue;
        const int direction = choice % 2;
        const double first = parameter(surface_parameters(surface, touches->point), direction);
        double across = 0, along = 0, mean = 0, low = INFINITY, high = -INFINITY;
        for (const Touch *touch = touches; touch < touches + count; touch++) {
            const double here = first + parameter_beyond(surface, direction, touch->point, first);
            const Vec3 tangent = cross(touch->across, surface_foot(surface, touch->point).normal);
            across += fabs(parameter_beyond(surface, direction, add_scaled(touch->point, touch->across, step), here));
            along += fabs(parameter_beyond(surface, direction, add_scaled(touch->point, tangent, step), here));
            mean += here / count;
            low = lesser(low, here);
            high = greater(high, here);
        }
        if (!(along < least * across) || high - low > WANDER * l->grain.spacing * across / count / step) continue;
        least = along / across;
        border->tangent = true;
        border->ruler = border->zones[choice / 2];
        border->direction = direction;
        border->at = mean;
        border->rate = across / count / step;
    }
}

static void find_tangency(const Labeller *l, Border *border) {
    const Surface *a = &l->zones.at[border->zones[0]].surface, *b = &l->zones.at[border->zones[1]].surface;
    const int probes = min_int(PROBES, border->points.count);
    Touch touches[PROBES];
    int count = 0;
    for (int i = 0; i < probes && border->zones[0] != FREE_ZONE; i++)
        count += surfaces_touch(a, b, border->points.at[spread_pick(i, probes, border->points.count)],
                                REACH * l->grain.spacing, &touches[count]) &&
                 touches[count].gap <= GAP_NOISES * plain_error(l->grain) + GAP_SPACINGS * l->grain.spacing;
    if (count > 0 && 3 * count > 2 * probes) choose_ruler(l, border, touches, count);
}

static void add_crossing(Census *c, int v, int u) {
    Labeller *l = c->l;
    const int a = l->owner[v], b = l->owner[u];
    if (!border_between(c, a, b)) {
        PUSH(l->scratch, c->borders_of[a], c->borders.count);
        PUSH(l->scratch, c->borders_of[b], c->borders.count);
        PUSH(l->scratch, c->borders, (Border){.zones = {a, b}});
    }
    Border *border = border_between(c, a, b);
    PUSH(l->scratch, border->points, mix(l->denoised[v], l->denoised[u], 0.5));
    for (int end = 0; end < 2; end++)
        if (mark(&l->seen, end ? u : v)) PUSH(l->scratch, c->beside, end ? u : v);
}

// However a border zigzags, the steps across it add up to the way from its first zone to its second.
static void orient_borders(Census *c) {
    const Labeller *l = c->l;
    double *sum = NEW(l->scratch, double, c->borders.count);
    EACH (v, c->beside)
        EACH (u, neighbours_at(l, *v)) {
            const Border *border = l->owner[*v] < l->owner[*u] ? border_between(c, l->owner[*v], l->owner[*u]) : NULL;
            if (!border || !border->tangent) continue;
            sum[border - c->borders.at] += beyond_border(l, border, l->owner[*v], l->points[*u]) -
                                           beyond_border(l, border, l->owner[*v], l->points[*v]);
        }
    EACH (border, c->borders) border->rate = copysign(border->rate, sum[border - c->borders.at]);
}

// Whether a zone has more than this share of the vertices around one.
static bool is_surrounded(const Labeller *l, int v, int zone, double share) {
    const Surroundings *s = &l->around[v];
    int around = 0;
    for (int i = 0; i < s->count; i++) around += l->owner[s->vertices[i]] == zone;
    return around > share * s->count;
}

// A plane runs on along the line where it touches a cylinder, which explains those vertices as well.
static bool is_spur_in(const Labeller *l, int v, int zone) {
    return is_surrounded(l, v, zone, SURROUNDED) && zone != FREE_ZONE && l->owner[v] != FREE_ZONE &&
           unfitness(l, &l->zones.at[zone], v) < unfitness(l, &l->zones.at[l->owner[v]], v) + PLAINLY / 4 &&
           dot(zone_foot(&l->zones.at[zone], l->denoised[v]).normal,
               zone_foot(&l->zones.at[l->owner[v]], l->denoised[v]).normal) > cos(KINK / 2);
}

static bool is_beyond(const Labeller *l, const Border *border, int v, int zone) {
    const int own = l->owner[v];
    double gain = SIDE_PRICE * beyond_border(l, border, own, l->denoised[v]) / l->grain.spacing;
    EACH (w, neighbours_at(l, v)) gain += BORDER_PRICE * ((l->owner[*w] == zone) - (l->owner[*w] == own));
    return gain > 0 && !is_surrounded(l, v, own, (1 + SURROUNDED) / 2) &&
           unfitness(l, &l->zones.at[zone], v) <= unfitness(l, &l->zones.at[own], v) + PLAINLY;
}

static bool change_sides(const Census *c, int v) {
    Labeller *l = c->l;
    const int own = l->owner[v];
    if (is_bridge(l, v) || l->zones.at[own].count <= SPECK) return false;
    EACH (u, neighbours_at(l, v)) {
        const int zone = l->owner[*u];
        const Border *border = zone == own ? NULL : border_between(c, own, zone);
        if (zone == own || !(is_spur_in(l, v, zone) || (border && border->tangent && is_beyond(l, border, v, zone))))
            continue;
        give(l, v, zone);
        return true;
    }
    return false;
}

static Census take_census(Labeller *l) {
    Census c = {l, .borders_of = NEW(l->scratch, Ints, l->zones.count)};
    marks_clear(&l->seen);
    for (int v = 0; v < l->count; v++)
        EACH (u, neighbours_at(l, v))
            if (l->owner[v] < l->owner[*u]) add_crossing(&c, v, *u);
    EACH (border, c.borders) find_tangency(l, border);
    return c;
}

static bool is_kinked(const Labeller *l, const Border *border) {
    if (border->tangent || border->zones[0] == FREE_ZONE) return false;
    const Surface *a = &l->zones.at[border->zones[0]].surface, *b = &l->zones.at[border->zones[1]].surface;
    if (surface_has_axis(a) && surface_has_axis(b) && fabs(dot(a->frame.z, b->frame.z)) > cos(COAXIAL) &&
        axis_distance(&a->frame, b->frame.origin) < l->grain.spacing)
        return false;
    double likeness = 0;
    EACH (point, border->points)
        likeness += dot(zone_foot(&l->zones.at[border->zones[0]], *point).normal,
                        zone_foot(&l->zones.at[border->zones[1]], *point).normal);
    return likeness > cos(KINK) * border->points.count;
}

const bool *tile_zones(Labeller *l) {
    bool *tiles = NEW(l->scratch, bool, l->zones.count);
    const Census c = take_census(l);
    for (int z = FREE_ZONE + 1; z < l->zones.count; z++) {
        const Zone *zone = &l->zones.at[z];
        int all = 0, kinked = 0, kinks = 0;
        EACH (number, c.borders_of[z]) {
            const Border *border = &c.borders.at[*number];
            const bool kink = is_kinked(l, border);
            all += border->points.count;
            kinked += kink * border->points.count;
            kinks += kink;
        }
        tiles[z] = zone->freedom == ANY_CHANGE && zone->surface.kind != SURFACE_PLANE && !zone->hinted && kinks > 1 &&
                   kinked > KINKED * all;
    }
    return tiles;
}

void straighten_contacts(Labeller *l) {
    const ArenaMark start = arena_mark(l->scratch);
    Census c = take_census(l);
    orient_borders(&c);
    Ints active = c.beside;
    for (int pass = 0; pass < MOST_PASSES && active.count; pass++) {
        Ints next = {0};
        marks_clear(&l->seen);
        EACH (v, active) {
            if (!change_sides(&c, *v)) continue;
            EACH (u, neighbours_at(l, *v))
                if (mark(&l->seen, *u)) PUSH(l->scratch, next, *u);
        }
        active = next;
    }
    arena_rewind(l->scratch, start);
    part_zones(l);
}
