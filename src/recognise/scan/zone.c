// Fits the surface of a zone to its measured points.
#include "base/algebra.h"
#include "recognise/fit/guess.h"
#include "recognise/scan/labeller.h"

enum { COMPARED_POINTS = 200, REWEIGHTINGS = 2 };
// A point has half its say at this many times the noise.
static const double OUTLIER = 3;
// What each kind must gain to be chosen, in steps. A narrow ring fits a sphere as well as it does a cylinder or a cone,
// and is seldom one.
static const double PRICES[SURFACE_TORUS + 1] = {
    [SURFACE_CYLINDER] = 2, [SURFACE_CONE] = 3, [SURFACE_SPHERE] = 3.5, [SURFACE_TORUS] = 5};
// A curved face that runs smoothly into cylinders of different directions is the corner between fillets.
static const double CORNER_PRICES[SURFACE_TORUS + 1] = {
    [SURFACE_SPHERE] = 1.5, [SURFACE_TORUS] = 3, [SURFACE_CYLINDER] = 6, [SURFACE_CONE] = 7};
static const double WIDEST_CORNER = 12; // radii of its fillets
// A step is this many variances of all the points together, and for each point this share of a variance or the square
// of this share of the spacing: a scanner bends a whole face by that much.
static const double VARIANCES = 5, MARKEDLY = 0.03, WARP = 0.028;
// A fit gives up early while it leaves more than twice this share of the noise.
static const double GOAL = 0.8;
// The normals of a rounded edge have a mean of more than this. Those of a small hole cancel.
static const double ONE_SIDED = 0.45;
// Keeps the bend of a short cylinder from following the noise.
static const double BEND_DAMPING = 1e-4;

static Sample sample_zone(Labeller *l, Ints vertices, int most) {
    Sample sample = {0};
    for (int i = 0, taken = min_int(most, vertices.count); i < taken; i++) {
        const int v = vertices.at[spread_pick(i, taken, vertices.count)];
        if (v < l->measured) PUSH(l->scratch, sample.points, l->points[v]);
    }
    return sample;
}

// An outlier counts as no more than a limit.
static double mean_square(const Labeller *l, const Surface *surface, const Sample *sample) {
    const double most = 2 * OUTLIER * l->grain.noise;
    double sum = 0;
    EACH (point, sample->points) {
        const double off = surface_distance(surface, *point);
        sum += off < most ? off * off : most * most;
    }
    return sum / sample->points.count;
}

static void find_sense(const Labeller *l, Zone *zone, Ints vertices) {
    double facing = 0;
    for (int i = 0; i < vertices.count; i += 1 + vertices.count / COMPARED_POINTS)
        facing += dot(l->normals[vertices.at[i]], surface_foot(&zone->surface, l->points[vertices.at[i]]).normal);
    zone->sense = copysign(1, facing);
}

double refit_zone(Labeller *l, Zone *zone, Ints vertices, int most) {
    const ArenaMark start = arena_mark(l->scratch);
    Sample sample = sample_zone(l, vertices, most);
    double *weights = NEW(l->scratch, double, sample.points.count);
    for (int round = 0; round < REWEIGHTINGS && sample.points.count > 2 * parameter_count(zone->surface.kind);
         round++) {
        for (int i = 0; i < sample.points.count; i++) {
            const double off = surface_distance(&zone->surface, sample.points.at[i]) / (OUTLIER * l->grain.noise);
            weights[i] = 1 / (1 + off * off);
        }
        sample.weights = weights;
        refine_surface(&zone->surface, &sample, ANY_CHANGE, GOAL * l->grain.noise);
    }
    const double scatter = sqrt(mean_square(l, &zone->surface, &sample));
    arena_rewind(l->scratch, start);
    return scatter;
}

static Clues clues_of_zone(Labeller *l, Ints vertices) {
    Clues clues = {0};
    for (int i = 0, taken = min_int(COMPARED_POINTS, vertices.count); i < taken; i++) {
        const int v = vertices.at[spread_pick(i, taken, vertices.count)];
        PUSH(l->scratch, clues, (Clue){l->normals[v], l->calm[v], l->calm[v], .area = 1});
    }
    return clues;
}

// A short piece of a torus is a cylinder whose axis bends: what it leaves grows with the square of the length.
static bool bend_cylinder(const Surface *cylinder, const Sample *sample, Surface *torus) {
    Frame frame = cylinder->frame;
    double middle = 0, x[MOST_UNKNOWNS];
    EACH (point, sample->points) middle += frame_local(&frame, *point).z / sample->points.count;
    frame.origin = add_scaled(frame.origin, frame.z, middle);
    LeastSquares problem = {.unknowns = 7};
    EACH (point, sample->points) {
        const Vec3 p = frame_local(&frame, *point);
        const double across = hypot(p.x, p.y), c = p.x / across, s = p.y / across, rise = p.z * p.z / 2;
        least_squares_add(&problem, (double[]){rise * c, rise * s, p.z * c, p.z * s, c, s, 1},
                          across - cylinder->radius);
    }
    if (!least_squares_solve(&problem, BEND_DAMPING, x) || !(hypot(x[0], x[1]) > 0)) return false;
    const double ring = 1 / hypot(x[0], x[1]);
    const Vec3 inward = unit(frame_direction(&frame, vec3(x[0], x[1], 0)));
    *torus = (Surface){SURFACE_TORUS, frame_about(add_scaled(frame.origin, inward, ring), cross(inward, frame.z)),
                       .radius = ring, .tube = cylinder->radius};
    return true;
}

// The best of each kind so far.
typedef struct {
    const Labeller *l;
    Sample sample;
    Surface surfaces[SURFACE_TORUS + 1];
    double errors[SURFACE_TORUS + 1];
} Contest;

static void enter(Contest *c, Surface surface, bool refined) {
    if (!refined) refine_surface(&surface, &c->sample, ANY_CHANGE, GOAL * c->l->grain.noise);
    const double error = mean_square(c->l, &surface, &c->sample);
    if (!(error < c->errors[surface.kind]) || (surface.kind == SURFACE_TORUS && !(surface.tube > 0))) return;
    c->surfaces[surface.kind] = surface;
    c->errors[surface.kind] = error;
}

// Each kind is guessed afresh, and from the simpler one before it.
static void enter_kind(Labeller *l, Contest *c, SurfaceKind kind, Clues clues) {
    Surface surface = c->surfaces[SURFACE_CYLINDER];
    if (kind > SURFACE_CYLINDER && isfinite(c->errors[SURFACE_CYLINDER])) {
        surface.kind = SURFACE_CONE;
        if (kind == SURFACE_CONE || bend_cylinder(&c->surfaces[SURFACE_CYLINDER], &c->sample, &surface))
            enter(c, surface, false);
    }
    if (kind == SURFACE_TORUS && isfinite(c->errors[SURFACE_CONE]) &&
        torus_about(l->scratch, &c->sample, c->surfaces[SURFACE_CONE].frame, &surface))
        enter(c, surface, false);
    if (kind > SURFACE_CYLINDER && c->errors[kind] < l->grain.noise * l->grain.noise * (1 + MARKEDLY)) return;
    if (isfinite(fit_surface(l->scratch, kind, &c->sample, clues, GOAL * l->grain.noise, &surface)))
        enter(c, surface, true);
}

// Stops at the first kind that leaves no more than `enough`.
static Contest hold_contest(Labeller *l, const Zone *known, Ints vertices, SurfaceKind last, double enough) {
    const ArenaMark start = arena_mark(l->scratch);
    Contest c = {l, sample_zone(l, vertices, COMPARED_POINTS),
                 .errors = {INFINITY, INFINITY, INFINITY, INFINITY, INFINITY}};
    const Clues clues = clues_of_zone(l, vertices);
    for (SurfaceKind kind = 0; kind <= last && c.sample.points.count > 2 * parameter_count(kind); kind++) {
        if (known && known->sense != 0 && known->surface.kind == kind) enter(&c, known->surface, false);
        Surface torus;
        for (int i = 0; known && kind == SURFACE_TORUS && i < known->guides; i++)
            if (torus_about(l->scratch, &c.sample, known->axes[i], &torus)) enter(&c, torus, false);
        enter_kind(l, &c, kind, clues);
        if (c.errors[kind] <= enough && kind != SURFACE_SPHERE) break;
    }
    arena_rewind(l->scratch, start);
    return c;
}

static double take_kind(const Labeller *l, const Contest *c, SurfaceKind kind, Ints vertices, Zone *zone) {
    if (!isfinite(c->errors[kind])) return INFINITY;
    zone->surface = c->surfaces[kind];
    find_sense(l, zone, vertices);
    return sqrt(c->errors[kind]);
}

double choose_surface(Labeller *l, Zone *zone, Ints vertices, bool fresh, Rivals *rivals) {
    const double variance = l->grain.noise * l->grain.noise, warp = WARP * l->grain.spacing;
    const double step = VARIANCES * bulk_variance(l) / min_int(vertices.count, COMPARED_POINTS) +
                        greater(MARKEDLY * variance, warp * warp);
    const Contest c = hold_contest(l, fresh ? NULL : zone, vertices, SURFACE_TORUS,
                                   fresh                       ? variance
                                   : rivals || is_corner(zone) ? 0
                                                               : 2 * step);
    const Surface *torus = &c.surfaces[SURFACE_TORUS];
    const double *prices = is_corner(zone) && torus->radius < WIDEST_CORNER * torus->tube ? CORNER_PRICES : PRICES;
    SurfaceKind best = SURFACE_PLANE;
    for (SurfaceKind kind = 0; kind <= SURFACE_TORUS; kind++)
        if (c.errors[kind] + step * prices[kind] < c.errors[best] + step * prices[best]) best = kind;
    static const SurfaceKind by_price[] = {SURFACE_CYLINDER, SURFACE_CONE, SURFACE_SPHERE, SURFACE_TORUS};
    for (int i = 0; i < SURFACE_TORUS && rivals; i++)
        if (PRICES[by_price[i]] > PRICES[best] && c.errors[by_price[i]] < (1 - MARKEDLY) * c.errors[best])
            take_kind(l, &c, by_price[i], vertices, &rivals->at[rivals->count++]);
    return take_kind(l, &c, best, vertices, zone);
}

double fit_zone_as(Labeller *l, SurfaceKind kind, Zone *zone, Ints vertices) {
    const Contest c = hold_contest(l, zone, vertices, kind, 0);
    return take_kind(l, &c, kind, vertices, zone);
}

bool is_rounding(const Labeller *l, const Zone *zone, Ints vertices) {
    const Surface *s = &zone->surface;
    if (s->kind == SURFACE_PLANE) return false;
    Vec3 facing = {0, 0, 0};
    double radius = 0;
    EACH (v, vertices) {
        const Vec3 normal = surface_foot(s, l->points[*v]).normal;
        facing = add_scaled(facing, normal, 1.0 / vertices.count);
        radius += axis_distance(&s->frame, l->points[*v]) / cos(s->angle) / vertices.count;
    }
    if (s->kind == SURFACE_TORUS) return s->tube < l->rounding;
    return (s->kind == SURFACE_SPHERE ? s->radius : radius) < l->rounding && norm(facing) > ONE_SIDED;
}
