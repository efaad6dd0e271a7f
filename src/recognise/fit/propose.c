// Where surfaces come from: the facets themselves, and the axes and directions of the faces around them.
#include "base/algebra.h"
#include "recognise/fit/contest.h"

// A direction that is shared is no farther than this from the fitted one.
static const double NEARLY_ALONG = 10 * DEGREE;
// A cone any flatter is a plane.
static const double FLATTEST_CONE = 88 * DEGREE;
// A profile is nearly a line if the square of the correlation of its radii and heights is this much.
static const double STRAIGHT = 0.8;
// Keeps the bend of a short cylinder solvable, which its points hardly decide.
static const double BEND_DAMPING = 1e-4;
// A kind is worth tying to its neighbours if that could save it this many numbers.
static const double SAVED_NUMBERS = 11;

typedef struct {
    Frame at[MOST_GUIDES];
    int count;
} Axes;

// Also gives the directions of the faces around to the clues.
static Axes axes_around(Contest *c) {
    Axes axes = {0};
    EACH (next, c->beside) {
        const Surface *other = &c->l->labels.at[next->index].is.surface;
        if (other->kind == SURFACE_SPLINE || other->kind == SURFACE_SPHERE) continue;
        bool fresh = c->clues.axis_count < MOST_AXES;
        for (int i = 0; i < c->clues.axis_count; i++)
            fresh &= fabs(dot(c->clues.axes[i], other->frame.z)) < cos(DEGREE);
        if (fresh) c->clues.axes[c->clues.axis_count++] = other->frame.z;
        fresh = other->kind != SURFACE_PLANE && axes.count < MOST_GUIDES;
        EACH (axis, axes)
            fresh &= fabs(dot(axis->z, other->frame.z)) < cos(DEGREE) ||
                     axis_distance(axis, other->frame.origin) > c->l->errors.noise;
        if (fresh) axes.at[axes.count++] = other->frame;
    }
    return axes;
}

// False unless the profile is nearly a line.
static bool cone_about(const Sample *sample, const Frame *axis, Surface *cone) {
    double across = 0, height = 0, rise = 0, high = 0, wide = 0;
    EACH (point, sample->points) {
        across += axis_distance(axis, *point) / sample->points.count;
        height += frame_local(axis, *point).z / sample->points.count;
    }
    EACH (point, sample->points) {
        const double r = axis_distance(axis, *point) - across, z = frame_local(axis, *point).z - height;
        rise += r * z;
        high += z * z;
        wide += r * r;
    }
    *cone = (Surface){SURFACE_CONE, frame_about(add_scaled(axis->origin, axis->z, height), axis->z), across,
                      .angle = atan2(rise, high)};
    return rise * rise >= STRAIGHT * high * wide && fabs(cone->angle) < FLATTEST_CONE;
}

static void enter_about(Contest *c, const Frame *axis) {
    const unsigned locks = SHIFT_X | SHIFT_Y | TILT_X | TILT_Y;
    Surface surface;
    if (torus_about(c->l->scratch, &c->sample, *axis, &surface)) {
        enter_refined(c, surface, locks);
        if (fabs(surface.radius) < surface.tube / 4)
            enter_refined(c, (Surface){SURFACE_SPHERE, surface.frame, .radius = surface.tube}, SHIFT_X | SHIFT_Y);
    }
    if (cone_about(&c->sample, axis, &surface)) enter_refined(c, surface, locks);
}

static void enter_along(Contest *c, SurfaceKind kind, Vec3 direction) {
    Surface surface = c->best[kind].surface;
    const double cosine = dot(surface.frame.z, direction);
    if (fabs(cosine) < cos(NEARLY_ALONG)) return;
    const Vec3 centre = c->clues.at[0].centre;
    const double height = kind == SURFACE_TORUS ? 0 : frame_local(&surface.frame, centre).z;
    surface.radius += height * tan(surface.angle);
    const Vec3 origin = kind == SURFACE_PLANE ? surface_project(&surface, centre)
                                              : add_scaled(surface.frame.origin, surface.frame.z, height);
    surface.frame = frame_about(origin, scale(direction, copysign(1, cosine)));
    enter_refined(c, surface, TILT_X | TILT_Y);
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

// The normals of a reworked mesh are too rough to find a torus by, so there it also starts from the simpler kinds.
static void enter_fitted(Contest *c, SurfaceKind kind) {
    Surface surface;
    if (c->best[kind].proved || c->vertices < parameter_count(kind) + (kind != SURFACE_PLANE)) return;
    if (isfinite(fit_surface(c->l->scratch, kind, &c->sample, c->clues, c->goal, &surface))) {
        refine_closely(c, &surface, ANY_CHANGE);
        enter(c, &surface, parameter_count(kind));
    }
    if (kind == SURFACE_CONE && is_scanned(c->l) && isfinite(c->cost[SURFACE_CYLINDER])) {
        surface = c->best[SURFACE_CYLINDER].surface;
        surface.kind = SURFACE_CONE;
        enter_refined(c, surface, 0);
    }
    if (kind != SURFACE_TORUS || is_exact(c->l)) return;
    if (isfinite(c->cost[SURFACE_CYLINDER]) && bend_cylinder(&c->best[SURFACE_CYLINDER].surface, &c->sample, &surface))
        enter_refined(c, surface, 0);
    if (isfinite(c->cost[SURFACE_CONE]) &&
        torus_about(c->l->scratch, &c->sample, c->best[SURFACE_CONE].surface.frame, &surface))
        enter_refined(c, surface, 0);
}

// A simpler kind that is proved ends the search.
static void enter_curved(Contest *c, const Axes *axes) {
    for (int k = 0; k < CURVED_KIND_COUNT && !(c->best[SURFACE_PLANE].proved && is_decided(c)); k++) {
        enter_fitted(c, CURVED_KINDS[k]);
        if (c->best[CURVED_KINDS[k]].proved && c->cost[CURVED_KINDS[k]] == c->least) break;
    }
    if (is_exact(c->l)) enter_cut_surfaces(c);
    EACH (axis, *axes)
        if (!is_decided(c)) enter_about(c, axis);
}

// A fillet of one or two rows has too few vertices to be fitted to them alone.
static void enter_blends(Contest *c, double budget) {
    const bool hopeful = c->unproved || c->least < budget || c->vertices <= MOST_PROBES;
    for (int i = 0; i < min_int(c->borders.count, 2) && hopeful && c->vertices < 3 * c->facets.count + 4; i++)
        for (int k = 0; k < (c->all.count > 1 ? CURVED_KIND_COUNT * !is_decided(c) : 1); k++)
            enter_by_contact(c, CURVED_KINDS[k], &c->borders.at[i]);
}

// Noise hides how a surface is tied to its neighbours, so each tie is tried. It saves the numbers that it decides.
static void enter_tied(Contest *c, double budget) {
    const double hopeful = lesser(c->least, budget) + SAVED_NUMBERS * number_price(c->l);
    for (SurfaceKind kind = 0; kind <= SURFACE_TORUS; kind++) {
        if (!isfinite(c->cost[kind]) || c->cost[kind] > hopeful) continue;
        for (int i = 0; i < c->clues.axis_count && kind != SURFACE_SPHERE; i++) enter_along(c, kind, c->clues.axes[i]);
        if (kind != SURFACE_PLANE) enter_tangent(c, kind);
    }
}

double propose_surface(Labelling *l, Ints facets, const Proposal *known, int known_count, double budget, bool strict,
                       Proposal *best) {
    if (is_exact(l) && alternates(l, facets)) return INFINITY;
    const ArenaMark start = arena_mark(l->scratch);
    const bool curved = l->config->enabled && !out_of_time(l->run);
    Contest c = contest_for(l, facets, JUDGED_FACETS);
    c.strict = strict;
    if (is_exact(l)) c.borders = borders_of(l, facets);
    c.beside = neighbours_of(l, facets, false);
    const Axes axes = axes_around(&c);
    for (const Proposal *p = known; p < known + known_count; p++)
        if (p->surface.kind != SURFACE_SPLINE && !is_decided(&c)) enter_refined(&c, p->surface, 0);
    if (facets.count == 1) {
        const Surface plane = surface_plane(c.clues.at[0].centre, c.clues.at[0].normal);
        enter(&c, &plane, parameter_count(SURFACE_PLANE));
    } else
        enter_fitted(&c, SURFACE_PLANE);
    if (curved && facets.count > 1) enter_curved(&c, &axes);
    if (curved && (facets.count > 1 || known_count)) enter_blends(&c, budget);
    if (!is_exact(l) && curved && facets.count > FEW_FACETS / 2) enter_rolled(&c);
    if (!is_exact(l)) enter_tied(&c, budget);
    const SurfaceKind winner = winner_of(&c);
    *best = c.best[winner];
    arena_rewind(l->scratch, start);
    return c.cost[winner] - best->price;
}

bool propose_kind(Labelling *l, Ints facets, SurfaceKind kind, Proposal *proposal) {
    const ArenaMark start = arena_mark(l->scratch);
    const Contest c = contest_for(l, facets, JUDGED_FACETS);
    Surface surface;
    const double reach = 2 * ROUNDING * l->errors.noise + l->errors.spacing / 2;
    const bool fits = c.vertices >= parameter_count(kind) &&
                      fit_surface(l->scratch, kind, &c.sample, c.clues, c.goal, &surface) <= reach;
    if (fits) {
        const double facing = dot(c.clues.at[0].normal, surface_foot(&surface, c.clues.at[0].centre).normal);
        *proposal = (Proposal){surface, copysign(1, facing), .price = surface_price(l, parameter_count(kind))};
    }
    arena_rewind(l->scratch, start);
    return fits;
}

void refit_proposal(Labelling *l, Ints facets, Proposal *proposal, int most) {
    const ArenaMark start = arena_mark(l->scratch);
    Contest c = contest_for(l, facets, most);
    int uncut = 0;
    EACH (point, c.sample.points)
        if (!proposal->proved || surface_distance(&proposal->surface, *point) < l->errors.noise)
            c.sample.points.at[uncut++] = *point;
    c.sample.points.count = uncut;
    if (!proposal->drawn && min_int(c.vertices, uncut) > parameter_count(proposal->surface.kind)) {
        refine_surface(&proposal->surface, &c.sample, ANY_CHANGE, c.goal);
        refine_closely(&c, &proposal->surface, ANY_CHANGE);
    }
    arena_rewind(l->scratch, start);
}
