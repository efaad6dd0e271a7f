#include "recognise/fit/refine.h"

#include "base/algebra.h"
#include "base/groups.h"
#include "geometry/feet.h"

enum { CHANGES = 7 }; // the bits of Freedom
// A step that makes the fit worse is taken again with more damping, so often at most.
enum { MOST_STEPS = 30, MOST_RETREATS = 5 };
enum { REWEIGHTINGS = 8 }; // of a robust fit
enum { BLOCK = 64 };       // points that are measured at a time

// Marquardt's damping: at first, at least after a step has failed, and the factor by which it rises and falls.
static const double FIRST_DAMPING = 1e-12, FIRST_RETREAT = 1e-7, RETREAT = 30;
// A step that leaves more than this share of the squared error has converged, or, far from the goal, has stalled.
static const double CONVERGED = 0.98, STALLED = 0.7;
// Errors this far below the goal need no more work.
static const double FINE_ENOUGH = 1e-3;
// A cone any flatter than this is a plane, and its formulas lose their precision.
static const double FLATTEST_CONE = 89.9 * DEGREE;
// The share of a contact's reach over which its slope is taken.
static const double SLOPE_STEP = 1e-3, SLOPE_WEIGHT = 0.5 / SLOPE_STEP;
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

// For four points: how fast each change makes their distances fall, and last those distances.
typedef struct {
    Quad terms[CHANGES + 1];
} Equations;

// Tilts are about `pivot`.
ALWAYS_INLINE Equations equations_at(Primed p, Vec3 pivot, Quad3 points) {
    const Surface *s = p.surface;
    const Frame *f = &s->frame;
    const QuadFoot foot = quad_foot(p, points);
    const Quad3 lever = quad3_cross(quad3_sub(points, pivot), foot.normal), offset = quad3_sub(points, f->origin);
    const Quad3 normal = {quad3_dot(foot.normal, f->x), quad3_dot(foot.normal, f->y), quad3_dot(foot.normal, f->z)};
    Quad outward = quad_of(1), profile = outward;
    if (s->kind == SURFACE_CONE || s->kind == SURFACE_TORUS) {
        const Quad x = quad3_dot(offset, f->x), y = quad3_dot(offset, f->y), across = quad_sqrt(x * x + y * y);
        outward = if_positive(across, (normal.x * x + normal.y * y) / across, outward);
        if (s->kind == SURFACE_CONE) profile = quad3_dot(offset, f->z) * outward - (across - s->radius) * normal.z;
    }
    return (Equations){{normal.x, normal.y, normal.z, quad3_dot(lever, f->x), quad3_dot(lever, f->y), outward, profile,
                        foot.distance}};
}

// The products of the terms of equations, added up: those on and below the diagonal, and a few more.
typedef struct {
    Quad left[CHANGES + 1], right[CHANGES + 1 - QUAD];
} Sums;

// Gives its squared error.
ALWAYS_INLINE double add_equation(Sums *sums, const Equations *equations, int lane, double weight) {
    const Quad *t = equations->terms;
    const Quad left = (Quad){t[0][lane], t[1][lane], t[2][lane], t[3][lane]} * weight;
    const Quad right = (Quad){t[4][lane], t[5][lane], t[6][lane], t[7][lane]} * weight;
#pragma GCC unroll 4
    for (int k = 0; k < QUAD; k++) {
        sums->left[k] += left * left[k];
        sums->left[QUAD + k] += left * right[k];
        sums->right[k] += right * right[k];
    }
    return squared(t[CHANGES][lane]) * weight * weight;
}

// A contact asks that the distance be level between two points, in each of two directions.
ALWAYS_INLINE Quad3 around(const Contact *c) {
    const Frame tangents = frame_about(c->point, c->normal);
    const Vec3 x = scale(tangents.x, SLOPE_STEP * c->reach), y = scale(tangents.y, SLOPE_STEP * c->reach);
    const Vec3 points[QUAD] = {add(c->point, y), sub(c->point, y), add(c->point, x), sub(c->point, x)};
    return quad3_load(points, QUAD);
}

static void take_problem(const Sums *sums, unsigned freedom, LeastSquares *problem) {
    int free[CHANGES + 1], n = 0;
    for (int i = 0; i < CHANGES; i++)
        if (freedom >> i & 1) free[n++] = i;
    free[problem->unknowns = n] = CHANGES;
    for (int j = 0; j < n; j++)
        for (int i = j; i <= n; i++)
            *(i < n ? &problem->matrix[i][j] : &problem->right[j]) =
                free[j] < QUAD ? sums->left[free[i]][free[j]] : sums->right[free[i] - QUAD][free[j] - QUAD];
}

// Returns the squared error.
VECTORISED static double linearise(const Surface *s, const Sample *sample, Vec3 pivot, unsigned freedom,
                                   LeastSquares *problem) {
    const Primed p = primed(s);
    Sums sums = {0};
    double sum = 0;
    for (int i = 0, count = sample->points.count; i < count; i += QUAD) {
        const Equations four = equations_at(p, pivot, quad3_load(sample->points.at + i, count - i));
#pragma GCC unroll 4
        for (int k = 0; k < QUAD; k++)
            if (i + k < count) sum += add_equation(&sums, &four, k, sample->weights ? sample->weights[i + k] : 1);
    }
    EACH (contact, sample->contacts) {
        Equations rises = equations_at(p, pivot, around(contact));
        for (Quad *term = rises.terms; term <= rises.terms + CHANGES; term++)
            *term -= (Quad){(*term)[1], 0, (*term)[3], 0};
        const double first = add_equation(&sums, &rises, 0, SLOPE_WEIGHT);
        sum += first + add_equation(&sums, &rises, 2, SLOPE_WEIGHT);
    }
    take_problem(&sums, freedom, problem);
    return sum;
}

VECTORISED double squared_error(const Surface *surface, const Sample *sample) {
    const Primed p = primed(surface);
    double sum = 0;
    for (int i = 0, count = sample->points.count; i < count; i += QUAD) {
        const Quad off = quad_foot(p, quad3_load(sample->points.at + i, count - i)).distance;
        for (int k = 0; k < QUAD && i + k < count; k++)
            sum += squared(off[k]) * (sample->weights ? squared(sample->weights[i + k]) : 1);
    }
    EACH (contact, sample->contacts) {
        const Quad off = quad_foot(p, around(contact)).distance;
        sum += squared(off[0] - off[1]) * SLOPE_WEIGHT * SLOPE_WEIGHT +
               squared(off[2] - off[3]) * SLOPE_WEIGHT * SLOPE_WEIGHT;
    }
    return sum;
}

double largest_distance(const Surface *surface, const Sample *sample) {
    double largest = 0, offsets[BLOCK];
    for (int first = 0; first < sample->points.count; first += BLOCK) {
        const int count = min_int(BLOCK, sample->points.count - first);
        surface_offsets(surface, sample->points.at + first, count, offsets);
        for (int i = 0; i < count; i++)
            if (!(fabs(offsets[i]) <= largest)) largest = isnan(offsets[i]) ? INFINITY : fabs(offsets[i]);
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
