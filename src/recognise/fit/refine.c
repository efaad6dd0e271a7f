#include "recognise/fit/refine.h"

#include "base/algebra.h"
#include "base/groups.h"

enum { CHANGES = 7, MOST_STEPS = 30, MOST_RETREATS = 5, REWEIGHTINGS = 8 };

static const double FIRST_DAMPING = 1e-12, FIRST_RETREAT = 1e-7, RETREAT = 30;
// A step that leaves more than this share of the squared error has converged, or, far from the goal, has stalled.
static const double CONVERGED = 0.98, STALLED = 0.7;
// Errors this far below the goal need no more work.
static const double FINE_ENOUGH = 1e-3;
// A cone any flatter than this is a plane, and its formulas lose their precision.
static const double FLATTEST_CONE = 89.9 * DEGREE;
// The share of a contact's reach over which its slope is taken.
static const double SLOPE_STEP = 1e-3;
// A point has half its say at this many times the median distance.
static const double HALF_SAY = 1.5;
// Most points lie nearer than this many times the median distance.
static const double NOISE_PER_MEDIAN = 4;

static unsigned freedom_of(SurfaceKind kind) {
    static const unsigned ways[] = {
        [SURFACE_PLANE] = SHIFT_Z | TILT_X | TILT_Y,
        [SURFACE_SPHERE] = SHIFT_X | SHIFT_Y | SHIFT_Z | RADIUS,
        [SURFACE_CYLINDER] = SHIFT_X | SHIFT_Y | TILT_X | TILT_Y | RADIUS,
        [SURFACE_CONE] = SHIFT_X | SHIFT_Y | TILT_X | TILT_Y | RADIUS | PROFILE,
        [SURFACE_TORUS] = ANY_CHANGE,
    };
    return ways[kind];
}

int parameter_count(SurfaceKind kind) { return __builtin_popcount(freedom_of(kind)); }

// The distance of a point, and how fast each change makes it fall. Tilts are about `pivot`.
static double gradient(const Surface *s, Vec3 pivot, Vec3 point, double rates[CHANGES]) {
    const Foot foot = surface_foot(s, point);
    const Frame *f = &s->frame;
    const Vec3 lever = cross(sub(point, pivot), foot.normal);
    rates[0] = dot(foot.normal, f->x);
    rates[1] = dot(foot.normal, f->y);
    rates[2] = dot(foot.normal, f->z);
    rates[3] = dot(lever, f->x);
    rates[4] = dot(lever, f->y);
    rates[5] = rates[6] = 1;
    if (s->kind == SURFACE_CONE || s->kind == SURFACE_TORUS) {
        const Vec3 local = frame_local(f, point);
        const double across = sqrt(local.x * local.x + local.y * local.y);
        if (across > 0) rates[5] = (rates[0] * local.x + rates[1] * local.y) / across;
        if (s->kind == SURFACE_CONE) rates[6] = local.z * rates[5] - (across - s->radius) * rates[2];
    }
    return foot.distance;
}

static double add_equation(LeastSquares *problem, unsigned freedom, const double *rates, double error, double weight) {
    double row[CHANGES];
    for (int i = 0, n = 0; i < CHANGES; i++)
        if (freedom >> i & 1) row[n++] = rates[i] * weight;
    least_squares_add(problem, row, error * weight);
    return error * error * weight * weight;
}

static double add_contact(LeastSquares *problem, const Surface *s, Vec3 pivot, unsigned freedom, const Contact *c) {
    const Frame tangents = frame_about(c->point, c->normal);
    double sum = 0;
    for (int k = 0; k < 2; k++) {
        const Vec3 step = scale(k ? tangents.x : tangents.y, SLOPE_STEP * c->reach);
        double ahead[CHANGES], behind[CHANGES];
        const double rise =
            gradient(s, pivot, add(c->point, step), ahead) - gradient(s, pivot, sub(c->point, step), behind);
        for (int i = 0; i < CHANGES; i++) ahead[i] -= behind[i];
        sum += add_equation(problem, freedom, ahead, rise, 0.5 / SLOPE_STEP);
    }
    return sum;
}

// Returns the squared error.
static double linearise(const Surface *s, const Sample *sample, Vec3 pivot, unsigned freedom, LeastSquares *problem) {
    *problem = (LeastSquares){.unknowns = __builtin_popcount(freedom)};
    double sum = 0, rates[CHANGES];
    for (int i = 0; i < sample->points.count; i++) {
        const double error = gradient(s, pivot, sample->points.at[i], rates);
        sum += add_equation(problem, freedom, rates, error, sample->weights ? sample->weights[i] : 1);
    }
    EACH (contact, sample->contacts) sum += add_contact(problem, s, pivot, freedom, contact);
    return sum;
}

double squared_error(const Surface *surface, const Sample *sample) {
    double sum = 0;
    for (int i = 0; i < sample->points.count; i++) {
        const double error = surface_foot(surface, sample->points.at[i]).distance;
        sum += error * error * (sample->weights ? sample->weights[i] * sample->weights[i] : 1);
    }
    LeastSquares unused = {0};
    EACH (contact, sample->contacts) sum += add_contact(&unused, surface, contact->point, 0, contact);
    return sum;
}

double largest_distance(const Surface *surface, const Sample *sample) {
    double largest = 0;
    EACH (point, sample->points) {
        const double off = surface_distance(surface, *point);
        if (!(off <= largest)) largest = isnan(off) ? INFINITY : off;
    }
    return largest;
}

static Vec3 turned(Vec3 v, Vec3 tilt) {
    // Cayley's form: a true rotation, without trigonometry.
    const Vec3 half = scale(tilt, 0.5), side = cross(half, v);
    return add_scaled(v, add(side, cross(half, side)), 2 / (1 + dot(half, half)));
}

static Surface changed(const Surface *s, Vec3 pivot, unsigned freedom, const double *solution) {
    double by[CHANGES];
    for (int i = 0, n = 0; i < CHANGES; i++) by[i] = freedom >> i & 1 ? solution[n++] : 0;
    Surface next = *s;
    if (freedom & (TILT_X | TILT_Y)) {
        const Vec3 tilt = frame_direction(&s->frame, vec3(by[3], by[4], 0));
        next.frame = frame_with(add(pivot, turned(sub(s->frame.origin, pivot), tilt)), unit(turned(s->frame.z, tilt)),
                                turned(s->frame.x, tilt));
    }
    next.frame.origin = frame_point(&next.frame, vec3(by[0], by[1], by[2]));
    next.radius += by[5];
    if (s->kind == SURFACE_TORUS)
        next.tube += by[6];
    else
        next.angle = clamp(s->angle + by[6], -FLATTEST_CONE, FLATTEST_CONE);
    return next;
}

double refine_surface(Surface *surface, const Sample *sample, unsigned freedom, double goal) {
    freedom &= freedom_of(surface->kind);
    const int count = sample->points.count;
    Vec3 pivot = {0, 0, 0};
    EACH (point, sample->points) pivot = add_scaled(pivot, *point, 1.0 / count);
    double damping = FIRST_DAMPING;
    for (int step = 0; step < MOST_STEPS && freedom; step++) {
        LeastSquares problem;
        const double before = linearise(surface, sample, pivot, freedom, &problem);
        if (before <= count * (FINE_ENOUGH * goal) * (FINE_ENOUGH * goal)) break;
        double after = before, solution[CHANGES];
        for (int retreat = 0; retreat < MOST_RETREATS && !(after < before); retreat++) {
            if (retreat) damping = greater(damping * RETREAT, FIRST_RETREAT);
            if (!least_squares_solve(&problem, damping, solution)) continue;
            const Surface next = changed(surface, pivot, freedom, solution);
            after = squared_error(&next, sample);
            if (after < before)
                *surface = next;
            else if (after * CONVERGED < before)
                break;
        }
        damping = greater(damping / RETREAT, FIRST_DAMPING);
        if (!(after < before * (step > 1 && after > 4 * count * goal * goal ? STALLED : CONVERGED))) break;
    }
    return largest_distance(surface, sample);
}

void refine_robustly(Arena *arena, Surface *surface, Sample *sample, double tolerance) {
    const int count = sample->points.count;
    double *weights = NEW(arena, double, count), *off = NEW(arena, double, count);
    sample->weights = NULL;
    if (refine_surface(surface, sample, ANY_CHANGE, tolerance) <= tolerance) return;
    for (int round = 0; round < REWEIGHTINGS; round++) {
        for (int i = 0; i < count; i++) weights[i] = off[i] = surface_distance(surface, sample->points.at[i]);
        const double spread = greater(HALF_SAY * quantile(off, count, 0.5), tolerance / 2);
        for (int i = 0; i < count; i++) weights[i] = 1 / (1 + weights[i] * weights[i] / (spread * spread));
        sample->weights = weights;
        refine_surface(surface, sample, ANY_CHANGE, spread);
    }
}

double noise_of(Arena *scratch, const Surface *surface, const Sample *sample, double least) {
    double *off = NEW(scratch, double, sample->points.count);
    for (int i = 0; i < sample->points.count; i++) off[i] = surface_distance(surface, sample->points.at[i]);
    const double median = quantile(off, sample->points.count, 0.5);
    return greater(least, lesser(NOISE_PER_MEDIAN * median, off[sample->points.count - 1]));
}
