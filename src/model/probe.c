#include "model/probe.h"

// A ray advances by its distance from a surface, but by at least this share of its way through the face's box.
static const double LEAST_STRIDE = 0.01;
// Each search narrows its interval so many times by half, which leaves a millionth of it.
enum { HALVINGS = 20 };
// A climb over a face ends after so many moves and halvings.
enum { MOST_MOVES = 100 };

typedef struct {
    const Locator *locator;
    Vec3 direction;
} Ray;

// The parameters at which the ray enters (u) and leaves (v) a box.
static Vec2 span_within(Box box, const Ray *ray, const Nearest *nearest) {
    Vec2 range = {0, nearest->away};
    for (int axis = 0; axis < 3; axis++) {
        const double from = component(nearest->point, axis), speed = component(ray->direction, axis);
        const double low = (component(box.low, axis) - from) / speed, high = (component(box.high, axis) - from) / speed;
        range = (Vec2){fmax(range.u, fmin(low, high)), fmin(range.v, fmax(low, high))};
    }
    return range;
}

static double height_at(const Surface *surface, Vec3 from, Vec3 direction, double t) {
    return surface_foot(surface, add_scaled(from, direction, t)).distance;
}

static double crossing_within(const Surface *surface, Vec3 from, Vec3 direction, Vec2 range) {
    const bool above = height_at(surface, from, direction, range.u) > 0;
    for (int i = 0; i < HALVINGS; i++) {
        const double middle = (range.u + range.v) / 2;
        *((height_at(surface, from, direction, middle) > 0) == above ? &range.u : &range.v) = middle;
    }
    return (range.u + range.v) / 2;
}

static bool is_on_face(const Outline *outline, Vec3 point, double slack) {
    const Surface *surface = &outline->face->surface;
    const Vec2 at = surface_parameters(surface, point);
    return distance(surface_point(surface, at), point) <= slack && outline_holds(outline, at);
}

static double way_to_face(const void *items, int f, const Nearest *nearest) {
    const Ray *ray = items;
    const Outline *outline = &ray->locator->outlines[f];
    const Surface *surface = &outline->face->surface;
    const Vec3 from = nearest->point, direction = ray->direction;
    if (surface->kind == SURFACE_PLANE) {
        const double t = -surface_foot(surface, from).distance / dot(direction, surface->frame.z);
        return t > 0 && t < nearest->away && is_on_face(outline, add_scaled(from, direction, t), INFINITY) ? t
                                                                                                           : INFINITY;
    }
    const Vec2 range = span_within(ray->locator->boxes[f], ray, nearest);
    if (!(range.u < range.v)) return INFINITY;
    const double stride = LEAST_STRIDE * box_diagonal(&ray->locator->boxes[f]);
    for (double t = range.u, height = height_at(surface, from, direction, t); t < range.v;) {
        const double next = t + greater(fabs(height), stride), there = height_at(surface, from, direction, next);
        if ((height > 0) != (there > 0)) {
            const double hit = crossing_within(surface, from, direction, (Vec2){t, next});
            if (is_on_face(outline, add_scaled(from, direction, hit), stride)) return hit;
        }
        t = next;
        height = there;
    }
    return INFINITY;
}

// No face is met sooner than its box is near, so the search for the nearest face serves.
Footing probe_ray(const Locator *locator, Vec3 from, Vec3 direction, double limit) {
    BoxTree faces = locator->faces;
    faces.items = &(Ray){locator, direction};
    Nearest hit = {.point = from, .away = limit, .item = -1};
    box_tree_nearest(&faces, way_to_face, &hit);
    return (Footing){hit.item, hit.away};
}

static double reach_at(const Edge *edge, double share, Vec3 direction) {
    return dot(curve_point(&edge->curve, edge_parameter(edge, clamp(share, 0, 1))), direction);
}

double edge_reach(const Edge *edge, Vec3 direction) {
    const int steps = edge_steps(edge);
    double best = 0, reach = -INFINITY, step = 1.0 / steps;
    for (int i = 0; i <= steps; i++) {
        const double here = reach_at(edge, i * step, direction);
        if (here > reach) best = i * step;
        reach = greater(reach, here);
    }
    const bool closed = edge->start == edge->end;
    for (int i = 0; i < HALVINGS / 2 && edge->curve.kind != CURVE_LINE; i++) { // the error is the square of the step
        step /= 2;
        const double middle = best;
        for (int side = -1; side <= 1; side += 2) {
            const double share = closed ? fmod(middle + side * step + 1, 1) : middle + side * step;
            const double here = reach_at(edge, share, direction);
            if (here > reach) best = share;
            reach = greater(reach, here);
        }
    }
    return reach;
}

// Climbs from the highest of the face's samples.
static double face_reach(const Outline *outline, Samples samples, Vec3 direction) {
    const Surface *surface = &outline->face->surface;
    Vec3 top = samples.at[0];
    EACH (sample, samples)
        if (dot(*sample, direction) > dot(top, direction)) top = *sample;
    Vec2 at = surface_parameters(surface, top);
    Vec3 step = scale(sub(outline->box.high, outline->box.low), 0.25);
    double reach = dot(top, direction);
    for (int move = 0, halvings = 0; move < MOST_MOVES && halvings < HALVINGS / 2; move++) {
        const Vec2 around[] = {
            {at.u - step.x, at.v}, {at.u + step.x, at.v}, {at.u, at.v - step.y}, {at.u, at.v + step.y}};
        const double before = reach;
        for (int i = 0; i < 4; i++) {
            const double here = dot(surface_point(surface, around[i]), direction);
            if (!(here > reach) || !outline_holds(outline, around[i])) continue;
            at = around[i];
            reach = here;
        }
        if (reach > before) continue;
        step = scale(step, 0.5);
        halvings++;
    }
    return reach;
}

static double box_reach(Box box, Vec3 direction) {
    const Vec3 half = sub(box.high, box_centre(box));
    return dot(box_centre(box), direction) + dot(half, vec3(fabs(direction.x), fabs(direction.y), fabs(direction.z)));
}

// A face that holds straight lines reaches no farther than its edges.
static bool may_bulge(const Surface *surface) {
    return surface->kind == SURFACE_SPHERE || surface->kind == SURFACE_TORUS || surface->kind == SURFACE_REVOLUTION ||
           surface->kind == SURFACE_SPLINE;
}

double probe_reach(const Locator *locator, Vec3 direction) {
    const Shell *shell = locator->shell;
    double reach = -INFINITY;
    EACH (vertex, shell->vertices) reach = greater(reach, dot(vertex->point, direction));
    for (int e = 0; e < shell->edges.count; e++) {
        const Edge *edge = &shell->edges.at[e];
        if (edge->degenerate || edge->curve.kind == CURVE_LINE) continue;
        if (box_reach(locator->boxes[locator->sides[e][0]], direction) > reach)
            reach = greater(reach, edge_reach(edge, direction));
    }
    for (int f = 0; f < shell->faces.count; f++)
        if (may_bulge(&shell->faces.at[f].surface) && locator->samples[f].count &&
            box_reach(locator->boxes[f], direction) > reach)
            reach = greater(reach, face_reach(&locator->outlines[f], locator->samples[f], direction));
    return reach;
}
