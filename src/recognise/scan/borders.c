// Which zones meet, and whether they cross or touch there.
#include "geometry/meet.h"
#include "recognise/scan/labeller.h"

enum { PROBES = 12 };
// Two zones touch if their normals agree within this many spacings of their border,
static const double REACH = 6;
// and they are no farther apart there than this many noises, and this share of the spacing.
static const double GAP_NOISES = 1.5, GAP_SPACINGS = 0.12;

// The line of contact slants from a parallel or meridian by less than this, and wanders by fewer spacings than this.
static const double MOST_SLANT = 0.3, WANDER = 2.5;

// An edge is rounded as far as the root of this many blurs.
static const double ROUNDED = 7;

const Border *border_between(const Labeller *l, int a, int b) {
    EACH (number, l->borders_of[a])
        if (other_zone(&l->borders.at[*number], a) == b) return &l->borders.at[*number];
    return NULL;
}

static double parameter_beyond(const Surface *surface, int direction, Vec3 point, double from) {
    return unwrap(parameter(surface_parameters(surface, point), direction), from,
                  parameter(surface_periods(surface), direction)) -
           from;
}

double beyond_border(const Labeller *l, const Border *border, int zone, Vec3 point) {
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
        *border = (Border){{border->zones[0], border->zones[1]},
                           border->points,
                           true,
                           border->zones[choice / 2],
                           direction,
                           mean,
                           across / count / step};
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
                 touches[count].gap <= GAP_NOISES * l->grain.noise + GAP_SPACINGS * l->grain.spacing;
    if (count > 0 && 3 * count > 2 * probes) choose_ruler(l, border, touches, count);
}

static void add_crossing(Labeller *l, int v, int u, Ints *queue) {
    const int a = l->owner[v], b = l->owner[u];
    if (!border_between(l, a, b)) {
        PUSH(&l->census, l->borders_of[a], l->borders.count);
        PUSH(&l->census, l->borders_of[b], l->borders.count);
        PUSH(&l->census, l->borders, (Border){.zones = {a, b}});
    }
    const int number = (int)(border_between(l, a, b) - l->borders.at);
    PUSH(&l->census, l->borders.at[number].points, mix(l->calm[v], l->calm[u], 0.5));
    for (int end = 0; end < 2; end++) {
        if (l->nearest[end ? u : v] < 0) PUSH(l->scratch, *queue, end ? u : v);
        l->nearest[end ? u : v] = number;
    }
}

// However a border zigzags, the steps across it add up to the way from its first zone to its second.
static void orient_borders(Labeller *l, Ints beside) {
    double *sum = NEW(l->scratch, double, l->borders.count);
    EACH (v, beside)
        EACH (u, neighbours_at(l, *v)) {
            const Border *border = l->owner[*v] < l->owner[*u] ? border_between(l, l->owner[*v], l->owner[*u]) : NULL;
            if (!border || !border->tangent) continue;
            sum[border - l->borders.at] += beyond_border(l, border, l->owner[*v], l->points[*u]) -
                                           beyond_border(l, border, l->owner[*v], l->points[*v]);
        }
    EACH (border, l->borders) border->rate = copysign(border->rate, sum[border - l->borders.at]);
}

void take_census(Labeller *l) {
    arena_free(&l->census);
    const ArenaMark start = arena_mark(l->scratch);
    const Groups groups = groups_by_key(&l->census, l->owner, l->count, l->zones.count);
    for (int z = 0; z < l->zones.count; z++) l->zones.at[z].vertices = group_at(&groups, z);
    l->borders.count = l->borders.capacity = 0;
    l->borders_of = NEW(&l->census, Ints, l->zones.count);
    l->nearest = ints_filled(&l->census, l->count, -1);
    l->depth = NEW(&l->census, int, l->count);
    Ints queue = {0};
    for (int v = 0; v < l->count; v++)
        EACH (u, neighbours_at(l, v))
            if (l->owner[v] < l->owner[*u]) add_crossing(l, v, *u, &queue);
    EACH (border, l->borders) find_tangency(l, border);
    orient_borders(l, queue);
    for (int i = 0; i < queue.count; i++)
        EACH (u, neighbours_at(l, queue.at[i])) {
            if (l->nearest[*u] >= 0) continue;
            l->nearest[*u] = l->nearest[queue.at[i]];
            l->depth[*u] = l->depth[queue.at[i]] + 1;
            PUSH(l->scratch, queue, *u);
        }
    arena_rewind(l->scratch, start);
}

bool is_near_edge(const Labeller *l, int v) {
    const Border *border = l->nearest[v] < 0 ? NULL : &l->borders.at[l->nearest[v]];
    if (!border || border->tangent) return false;
    return squared(l->depth[v] * l->grain.spacing) <= ROUNDED * l->blur;
}
