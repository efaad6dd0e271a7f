// The surfaces that are proposed for a zone. A narrow face shows little of its own, so most come from the faces around
// it: square to them, about their axes, or a chamfer or fillet between two. What they give, it need not pay for.
#include "base/algebra.h"
#include "geometry/meet.h"
#include "recognise/fit/refine.h"
#include "recognise/scan/labeller.h"

enum {
    JUDGED_VERTICES = 80,
    MOST_GUIDES = 8, // the zones around that offer a direction or an axis
    MOST_DIRECTIONS = 8,
    SUPPORTS = 3,     // the longest neighbours, between which a chamfer, a fillet or a corner may lie
    RADIUS_STEPS = 3, // ever finer, in the search for a fillet's radius
};
// A direction that is shared lies within the first angle of what the vertices show. Directions or axes within the
// second are one.
static const double NEARLY_ALONG = 22 * DEGREE, SAME = 2 * DEGREE;
// The normals of a face lean this far its way at least, even if it is a low step.
static const double LEAST_LEAN = 0.05;
// Those of a plane have a mean of this length, and those of a narrow ledge the second share of that its way.
static const double FLAT = 0.55, LEDGE = 0.4;
// A curved face has a radius of so many kernel widths or spacings, and a fillet of this many times that.
static const double LEAST_RADIUS = 1.2, LEAST_FILLET = 1.6;
// A spacing counts there as this share of a kernel width.
static const double SPACING_WIDTH = 0.7;
// The first search for a fillet's radius is by this factor.
static const double RADIUS_STEP = 1.3;
// To say which direction or axis is shared takes this share of a number.
static const double CHOICE = 0.3;
// A rough fit that costs this many times the best is not refined.
static const double HOPELESS = 2.5;

typedef struct {
    Labeller *l;
    int zone;
    Ints vertices; // that are judged
    Vicinity *vicinities;
    int count;
    Vec3 centre, normal; // the means
    Ranking beside;
    LIST(Vec3) directions;
    LIST(Frame) axes;
    Zone best, plain[2]; // the best plane and the best cylinder
    double least, plain_costs[2];
} Choice;

Ranking zones_beside(Labeller *l, int zone, Ints vertices) {
    Ranking found = {0};
    EACH (v, vertices)
        EACH (u, neighbours_at(l, *v)) {
            const int other = l->owner[*u];
            if (other == zone || other == FREE_ZONE) continue;
            int i = 0;
            while (i < found.count && found.at[i].index != other) i++;
            if (i == found.count) PUSH(l->scratch, found, (Ranked){0, other});
            found.at[i].key--;
        }
    sort_ranked(found.at, found.count);
    return found;
}

static double least_radius(const Labeller *l) {
    return LEAST_RADIUS * greater(sqrt(l->blur), l->grain.spacing * SPACING_WIDTH);
}

static bool has_shape(const Labeller *l, const Surface *s) {
    if (s->kind == SURFACE_PLANE) return true;
    if (s->kind == SURFACE_TORUS) return s->tube > LEAST_FILLET * least_radius(l) && s->radius > -s->tube;
    return s->kind == SURFACE_CONE || s->radius > least_radius(l);
}

// Of the zone as it stands. A face that looks away from its vertices could only fit by the blur of its neighbours.
static double cost_of_zone(const Choice *c) {
    const Zone *zone = &c->l->zones.at[c->zone];
    double sum = 0, lean = 0;
    for (const Vicinity *vicinity = c->vicinities; vicinity < c->vicinities + c->count; vicinity++) {
        sum += vicinity_cost(c->l, vicinity);
        lean += dot(zone_foot(zone, c->l->points[vicinity->vertex]).normal, c->l->normals[vicinity->vertex]);
    }
    if (!has_shape(c->l, &zone->surface) || !(lean > LEAST_LEAN * c->count)) return INFINITY;
    return sum * zone->count / c->count + zone_price(c->l, zone, zone->count);
}

static void set_shape(Zone *zone, const Zone *shape) {
    zone->surface = shape->surface;
    zone->sense = shape->sense;
    zone->numbers = shape->numbers;
    zone->freedom = shape->freedom;
}

static double enter_shape(Choice *c, Zone shape) {
    Zone *zone = &c->l->zones.at[c->zone];
    if (is_overfitted(c->l, &shape, c->vertices)) return INFINITY;
    set_shape(zone, &shape);
    refit_zone(c->l, zone, c->vicinities, c->count);
    double cost = cost_of_zone(c);
    if (shape.freedom && isfinite(cost) && cost < HOPELESS * c->least) {
        refit_zone(c->l, zone, c->vicinities, c->count);
        cost = cost_of_zone(c);
    }
    const int round = zone->surface.kind == SURFACE_CYLINDER;
    if ((round || zone->surface.kind == SURFACE_PLANE) && cost < c->plain_costs[round]) {
        c->plain[round] = *zone;
        c->plain_costs[round] = cost;
    }
    if (cost < c->least) c->best = *zone;
    c->least = cost < c->least ? cost : c->least;
    return cost;
}

static void enter_with(Choice *c, Surface surface, double sense, unsigned freedom, double more) {
    enter_shape(c, (Zone){surface, sense, __builtin_popcount(freedom) + more, .freedom = freedom});
}

static void add_direction(Choice *c, Vec3 direction) {
    bool fresh = c->directions.count < MOST_DIRECTIONS;
    EACH (known, c->directions) fresh &= fabs(dot(*known, direction)) < cos(SAME);
    if (fresh) PUSH(c->l->scratch, c->directions, direction);
}

static void add_guide(Choice *c, const Surface *guide) {
    if (guide->kind != SURFACE_SPHERE) add_direction(c, guide->frame.z);
    bool fresh = surface_has_axis(guide) && c->axes.count < MOST_GUIDES;
    EACH (axis, c->axes)
        fresh &= fabs(dot(axis->z, guide->frame.z)) < cos(SAME) ||
                 axis_distance(axis, guide->frame.origin) > c->l->grain.spacing / 4;
    if (fresh) PUSH(c->l->scratch, c->axes, guide->frame);
}

// A guide is known at least as well as the zone would be: it is larger, or has guides of its own.
static void gather_guides(Choice *c) {
    const Labeller *l = c->l;
    const int own = l->zones.at[c->zone].count;
    for (int i = 0; i < min_int(c->beside.count, MOST_GUIDES); i++) {
        const Zone *other = &l->zones.at[c->beside.at[i].index];
        if (2 * other->count > own || !(other->freedom & (TILT_X | TILT_Y))) add_guide(c, &other->surface);
    }
    Ranking largest = {0};
    for (int z = FREE_ZONE + 1; z < l->zones.count; z++)
        if (l->zones.at[z].count > own) PUSH(l->scratch, largest, (Ranked){-l->zones.at[z].count, z});
    sort_ranked(largest.at, largest.count);
    for (int i = 0; i < min_int(largest.count, 2 * MOST_GUIDES); i++)
        add_guide(c, &l->zones.at[largest.at[i].index].surface);
}

// Whether the normal is along a known direction, square to two, or halfway between two that are square.
static bool snap_normal(const Choice *c, Vec3 *normal, double *choices) {
    Vec3 best = *normal;
    double nearest = cos(NEARLY_ALONG);
    EACH (a, c->directions)
        for (const Vec3 *b = a; b < c->directions.at + c->directions.count; b++) {
            const Vec3 x = scale(*a, copysign(1, dot(*a, *normal))), y = scale(*b, copysign(1, dot(*b, *normal)));
            if (a != b && fabs(dot(x, y)) > sin(SAME)) continue;
            const Vec3 ways[2] = {unit(add(x, y)), unit(cross(x, y))};
            for (int k = 0; k < 1 + (a != b); k++) {
                const double cosine = dot(ways[k], *normal);
                if (fabs(cosine) <= nearest) continue;
                nearest = fabs(cosine) + (a == b) * (1 - cos(SAME));
                best = scale(ways[k], copysign(1, cosine));
                *choices = (a == b || k ? 1 : 2) * CHOICE;
            }
        }
    *normal = best;
    return nearest > cos(NEARLY_ALONG);
}

static void enter_snapped_plane(Choice *c, Vec3 normal, Vec3 *last) {
    double choices = 0;
    if (!snap_normal(c, &normal, &choices) || dot(normal, *last) > cos(SAME)) return;
    enter_with(c, surface_plane(c->centre, *last = normal), 1, SHIFT_Z, choices);
}

static void enter_planes(Choice *c) {
    Vec3 last = {0, 0, 0};
    enter_snapped_plane(c, unit(c->normal), &last);
    for (int i = 0; i < min_int(c->directions.count, SUPPORTS); i++) {
        const Vec3 direction = c->directions.at[i], square = reject(c->normal, direction);
        const double along = dot(unit(c->normal), direction);
        if (fabs(along) > LEDGE && fabs(along) <= cos(NEARLY_ALONG))
            enter_with(c, surface_plane(c->centre, scale(direction, copysign(1, along))), 1, SHIFT_Z, CHOICE);
        if (norm(square) < LEAST_LEAN) continue;
        enter_snapped_plane(c, unit(square), &last);
        enter_with(c, (Surface){SURFACE_PLANE, .frame = frame_with(c->centre, unit(square), direction)}, 1,
                   SHIFT_Z | TILT_X, CHOICE);
    }
    enter_with(c, surface_plane(c->centre, unit(c->normal)), 1, SHIFT_Z | TILT_X | TILT_Y, 0);
    Vec3 between = {0, 0, 0}; // three faces, as across a corner
    for (int i = 0; i < SUPPORTS && c->beside.count >= SUPPORTS; i++)
        between = add(between, zone_foot(&c->l->zones.at[c->beside.at[i].index], c->centre).normal);
    if (dot(between, c->normal) > cos(NEARLY_ALONG) * norm(between) * norm(c->normal))
        enter_with(c, surface_plane(c->centre, unit(between)), 1, SHIFT_Z, CHOICE);
}

// Cylinders and cones about an axis. `shifts` are those that it is still free to make.
static void enter_turned(Choice *c, Frame axis, unsigned shifts) {
    double radius = 0, outward = 0, along = 0, astray = 0;
    for (const Vicinity *vicinity = c->vicinities; vicinity < c->vicinities + c->count; vicinity++) {
        const Vec3 out = reject(sub(c->l->points[vicinity->vertex], axis.origin), axis.z),
                   normal = c->l->normals[vicinity->vertex];
        radius += norm(out) / c->count;
        outward += dot(normal, unit(out)) / c->count;
        along += dot(normal, axis.z) / c->count;
        astray += fabs(dot(normal, cross(axis.z, unit(out)))) / c->count;
    }
    if (fabs(outward) < LEAST_LEAN || astray > fabs(outward) * tan(NEARLY_ALONG) || radius > c->l->size) return;
    axis.origin = onto_axis(&axis, c->centre);
    const double sense = copysign(1, outward), angle = atan2(-sense * along, fabs(outward));
    enter_with(c, (Surface){SURFACE_CYLINDER, axis, .radius = radius}, sense, shifts | RADIUS, CHOICE);
    if (fabs(fabs(angle) - PI / 4) < NEARLY_ALONG)
        enter_with(c, (Surface){SURFACE_CONE, axis, radius, .angle = copysign(PI / 4, angle)}, sense, shifts | RADIUS,
                   2 * CHOICE);
    if (fabs(angle) > SAME)
        enter_with(c, (Surface){SURFACE_CONE, axis, radius, .angle = angle}, sense, shifts | RADIUS | PROFILE, CHOICE);
}

// The axis is where the normals meet, seen along the direction.
static void enter_along(Choice *c, Vec3 direction) {
    Frame frame = frame_about(c->centre, direction);
    LeastSquares problem = {.unknowns = 3};
    for (const Vicinity *vicinity = c->vicinities; vicinity < c->vicinities + c->count; vicinity++) {
        const Vec3 point = frame_local(&frame, c->l->points[vicinity->vertex]),
                   normal = c->l->normals[vicinity->vertex];
        const double x = dot(normal, frame.x), y = dot(normal, frame.y), lean = hypot(x, y);
        least_squares_add(&problem, (double[]){lean, 0, x}, lean * point.x);
        least_squares_add(&problem, (double[]){0, lean, y}, lean * point.y);
    }
    double found[MOST_UNKNOWNS];
    if (!least_squares_solve(&problem, 0, found)) return;
    frame.origin = frame_point(&frame, vec3(found[0], found[1], 0));
    enter_turned(c, frame, SHIFT_X | SHIFT_Y);
}

// The track of a ball between two zones, which is inside the material if its radius is positive. It is a torus about
// `axis`, or a cylinder if that is NULL.
static double enter_fillet(Choice *c, const Zone *const sides[2], const Frame *axis, Vec3 near, double radius) {
    if (!(fabs(radius) > LEAST_FILLET * least_radius(c->l))) return INFINITY;
    const Surface *surfaces[2] = {&sides[0]->surface, &sides[1]->surface};
    const Vec3 centre = ball_between(surfaces, (double[]){-radius * sides[0]->sense, -radius * sides[1]->sense}, near);
    const Vec3 along = cross(surface_foot(surfaces[0], centre).normal, surface_foot(surfaces[1], centre).normal);
    if (!(norm(along) > 0)) return INFINITY;
    Surface surface = {SURFACE_CYLINDER, frame_about(centre, unit(along)), .radius = fabs(radius)};
    if (axis) {
        const Vec3 origin = onto_axis(axis, centre);
        surface =
            (Surface){SURFACE_TORUS, frame_about(origin, axis->z), distance(centre, origin), .tube = fabs(radius)};
    }
    return enter_shape(c, (Zone){surface, copysign(1, radius), .numbers = 1 + 3 * CHOICE});
}

// Each vertex lies on one such fillet. Returns the median of their radii, or 0.
static double rough_radius(const Choice *c, const Zone *const sides[2]) {
    double radii[JUDGED_VERTICES];
    for (int i = 0; i < c->count; i++) {
        const Vec3 point = c->l->points[c->vicinities[i].vertex];
        const Foot a = zone_foot(sides[0], point), b = zone_foot(sides[1], point);
        const double cosine = dot(a.normal, b.normal), depth = -a.distance - b.distance;
        if (fabs(cosine) > cos(NEARLY_ALONG / 2)) return 0;
        radii[i] =
            (depth + copysign(sqrt(2 * greater(a.distance * b.distance, 0) * (1 + cosine)), depth)) / (1 - cosine);
    }
    return quantile(radii, c->count, 0.5);
}

static void enter_fillets(Choice *c, const Zone *const sides[2]) {
    const Vec3 near = c->l->points[c->vicinities[c->count / 2].vertex];
    const Vec3 along = unit(cross(zone_foot(sides[0], near).normal, zone_foot(sides[1], near).normal));
    const Frame *axis = NULL;
    for (int side = 0; side < 2; side++)
        if (surface_has_axis(&sides[side]->surface) &&
            fabs(dot(sides[side]->surface.frame.z, along)) < sin(NEARLY_ALONG))
            axis = &sides[side]->surface.frame;
    double radius = rough_radius(c, sides), cost = enter_fillet(c, sides, axis, near, radius);
    for (int i = 0; i <= RADIUS_STEPS && isfinite(cost) && (!i || cost < HOPELESS * c->least); i++)
        for (int way = 0; way < 2; way++) {
            const double step = pow(RADIUS_STEP, ldexp(1, -i));
            const double tried = way ? radius * step : radius / step, other = enter_fillet(c, sides, axis, near, tried);
            if (!(other < cost)) continue;
            cost = other;
            radius = tried;
            break;
        }
}

// Where three fillets meet.
static void enter_corner(Choice *c) {
    if (c->beside.count < SUPPORTS) return;
    const Zone *fillet = &c->l->zones.at[c->beside.at[0].index];
    const double radius = nominal_radius(&fillet->surface);
    if (fillet->surface.kind != SURFACE_CYLINDER && fillet->surface.kind != SURFACE_TORUS) return;
    const Frame frame = frame_about(add_scaled(c->centre, c->normal, -fillet->sense * radius), unit(c->normal));
    enter_with(c, (Surface){SURFACE_SPHERE, frame, .radius = radius}, fillet->sense, SHIFT_X | SHIFT_Y | SHIFT_Z, -1);
}

static void enter_all(Choice *c) {
    if (norm(c->normal) > FLAT) enter_planes(c);
    EACH (axis, c->axes) enter_turned(c, *axis, 0);
    for (int i = 0; i < min_int(c->directions.count, SUPPORTS + 1); i++) enter_along(c, c->directions.at[i]);
    for (int second = 1; second < min_int(c->beside.count, SUPPORTS); second++)
        for (int first = 0; first < second; first++)
            enter_fillets(c, (const Zone *[]){&c->l->zones.at[c->beside.at[first].index],
                                              &c->l->zones.at[c->beside.at[second].index]});
    if (norm(c->normal) > 0) enter_corner(c);
}

bool choose_shape(Labeller *l, int zone, const Zone *known, int known_count) {
    const ArenaMark start = arena_mark(l->scratch);
    Choice c = {l, zone, .beside = zones_beside(l, zone, vertices_of(l, zone)), .least = INFINITY,
                .plain_costs = {INFINITY, INFINITY}};
    c.count = sample_zone(l, zone, JUDGED_VERTICES, &c.vicinities);
    for (int i = 0; i < c.count; i++) {
        PUSH(l->scratch, c.vertices, c.vicinities[i].vertex);
        c.centre = add_scaled(c.centre, l->points[c.vicinities[i].vertex], 1.0 / c.count);
        c.normal = add_scaled(c.normal, l->normals[c.vicinities[i].vertex], 1.0 / c.count);
    }
    if (c.count >= SPECK) {
        for (int i = 0; i < known_count; i++) enter_shape(&c, known[i]);
        gather_guides(&c);
        enter_all(&c);
    }
    for (int i = 0; i < 2 && l->caution > 1; i++)
        if (isfinite(c.plain_costs[i]) && is_plainer(&c.plain[i], &c.best) &&
            passes_for(l, &c.plain[i], &c.best, vertices_of(l, zone), SLIGHT_SLOPE))
            c.best = c.plain[i];
    if (isfinite(c.least)) set_shape(&l->zones.at[zone], &c.best);
    arena_rewind(l->scratch, start);
    return isfinite(c.least);
}
