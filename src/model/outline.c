#include "model/outline.h"

// A step lies within this many times the distance of its middle from its chord,
static const double BULGE = 2;
// and within this share of its length, should it bend both ways.
static const double WAVE = 0.02;
// Each halving takes a quarter of the sag. After so many, a point that is still in doubt is on the edge.
enum { MOST_HALVINGS = 10 };
// The additive sequence that covers a square most evenly has the steps 1/g and 1/g², where g³ = g + 1.
static const Vec2 SPREAD = {0.7548776662466927, 0.5698402909980532};

typedef struct {
    const Coedge *use;
    double first, last; // shares of the coedge
    Vec3 from, to;
    double bulge; // how far it may lie from its chord
    const Wire *wire;
} Step;

static Vec3 place_at(const Outline *outline, const Coedge *use, double share) {
    const Vec2 at = coedge_parameters(outline->shell, &outline->face->surface, use, share);
    return vec3(at.u, at.v, 0);
}

static Box step_box(const void *steps, int i) {
    const Step *step = (const Step *)steps + i;
    Box box = {step->from, step->from};
    box_include(&box, step->to);
    return box_widened(box, step->bulge);
}

static int steps_of(const Outline *outline, const Coedge *use) {
    const Edge *edge = &outline->shell->edges.at[use->edge];
    if (outline->face->surface.kind == SURFACE_PLANE) return edge_steps(edge);
    return use->pcurve.basis.count == 2 ? 1 : 2 * use->pcurve.basis.count;
}

Outline outline_build(Arena *arena, const Shell *shell, const Face *face) {
    Outline outline = {.shell = shell, .face = face, .box = box_empty()};
    LIST(Step) steps = {0};
    int needed = 0;
    EACH (wire, face->wires)
        EACH (use, *wire) needed += steps_of(&outline, use);
    RESERVE(arena, steps, needed);
    EACH (wire, face->wires) {
        const int first = steps.count;
        EACH (use, *wire)
            for (int i = 0, count = steps_of(&outline, use); i < count; i++) {
                const double share = (double)i / count;
                PUSH(arena, steps,
                     (Step){use, share, (i + 1.0) / count, .from = place_at(&outline, use, share), .wire = wire});
            }
        for (int i = first; i < steps.count; i++) { // each ends where the next begins, across any gap
            Step *step = &steps.at[i];
            step->to = steps.at[i + 1 < steps.count ? i + 1 : first].from;
            const Vec3 middle = place_at(&outline, step->use, (step->first + step->last) / 2);
            const double wave = step->last - step->first < 1 ? WAVE * distance(step->from, step->to) : 0;
            step->bulge = BULGE * segment_distance(middle, step->from, step->to) + wave;
            box_include(&outline.box, step->from);
            box_include(&outline.box, middle);
        }
    }
    outline.steps = box_tree_build(arena, steps.at, steps.count, step_box, NULL);
    return outline;
}

// A ray towards larger u.
typedef struct {
    const Outline *outline;
    Vec3 from;
    const Wire *skipped;
    bool inside;
} Ray;

static void cross_step(Ray *ray, Step step, int halvings) {
    const Vec3 p = ray->from, a = step.from, z = step.to;
    if (halvings == MOST_HALVINGS || segment_distance(p, a, z) >= step.bulge) {
        if ((a.y > p.y) != (z.y > p.y)) ray->inside ^= p.x < a.x + (z.x - a.x) * (p.y - a.y) / (z.y - a.y);
        return;
    }
    const double share = (step.first + step.last) / 2;
    const Vec3 middle = place_at(ray->outline, step.use, share);
    cross_step(ray, (Step){step.use, step.first, share, a, middle, step.bulge / 4, step.wire}, halvings + 1);
    cross_step(ray, (Step){step.use, share, step.last, middle, z, step.bulge / 4, step.wire}, halvings + 1);
}

static void visit_step(void *context, int i) {
    Ray *ray = context;
    const Step *step = (const Step *)ray->outline->steps.items + i;
    if (step->wire == ray->skipped) return;
    if (ray->from.y >= lesser(step->from.y, step->to.y) - step->bulge &&
        ray->from.y <= greater(step->from.y, step->to.y) + step->bulge)
        cross_step(ray, *step, 0);
}

static bool holds(const Outline *outline, Vec2 at, const Wire *skipped) {
    Ray ray = {outline, vec3(at.u, at.v, 0), skipped, false};
    const Box path = {ray.from, vec3(INFINITY, at.v, 0)};
    box_tree_visit(&outline->steps, &path, visit_step, &ray);
    return ray.inside;
}

bool outline_holds(const Outline *outline, Vec2 at) {
    const Vec2 period = surface_periods(&outline->face->surface);
    const Vec3 centre = box_centre(outline->box);
    return holds(outline, (Vec2){unwrap(at.u, centre.x, period.u), unwrap(at.v, centre.y, period.v)}, NULL);
}

bool outline_holds_wire(const Outline *outline, const Wire *hole) {
    return holds(outline, coedge_parameters(outline->shell, &outline->face->surface, hole->at, 0.5), hole);
}

Places outline_sample(Arena *arena, const Outline *outline, int tries) {
    const Vec3 low = outline->box.low, extent = sub(outline->box.high, low);
    Places places = {0};
    for (int i = 0; i < tries; i++) {
        const Vec2 at = {low.x + extent.x * fmod(0.5 + i * SPREAD.u, 1),
                         low.y + extent.y * fmod(0.5 + i * SPREAD.v, 1)};
        if (outline_holds(outline, at)) PUSH(arena, places, at);
    }
    return places;
}
