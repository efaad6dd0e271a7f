// Two faces cross along a curve. That either ends on an edge, or is a loop, which needs a curved face. So it is enough
// to follow each edge, and lines across each curved face, and to see where they change sides of another face.
#include "brep/check/crossings.h"

#include "base/parallel.h"

// The lines across a face are this far apart where u or v is an angle, and otherwise there are so many.
static const double LINE_ANGLE = 12 * DEGREE;
enum { FREEFORM_LINES = 8 };
// A step that may dip into a curved face between its ends is halved, at most so often.
enum { MOST_HALVINGS = 5 };
enum { ROOT_STEPS = 12 };
enum { WALKS_PER_BATCH = 32 }; // edges or faces, for one thread
// A path is clear of a face beyond this many times their gaps and the tolerance, and a point inside it beyond as much.
static const double CLEAR = 2;
// Planes whose normals differ by less than this angle are parallel.
static const double PARALLEL = 1e-6;

// An edge, or a line of constant u across a face.
typedef struct {
    const Edge *edge;
    const Outline *outline;
    double u;
    int faces[2];
    double gap;
    int steps;
    Vec3 *points; // at the ends of the steps
} Path;

typedef struct {
    double share; // of the path
    Vec3 point;
    Foot foot;
} Probe;

// One path against one face.
typedef struct {
    Run *run;
    const Locator *own, *other;
    double tolerance;
    Path path;
    Box box; // of the path
    Crossings found;

    int face;
    double slack;
    Probe clear; // the last that was clear of the face's surface; its distance is 0 if there is none
} Walk;

static Vec3 path_point(const Path *path, double share) {
    if (path->edge) return curve_point(&path->edge->curve, edge_parameter(path->edge, share));
    const Box *box = &path->outline->box;
    return surface_point(&path->outline->face->surface, (Vec2){path->u, mix(box->low, box->high, share).y});
}

static Probe probe(const Walk *walk, double share, Vec3 point) {
    return (Probe){share, point, face_foot(&walk->other->shell->faces.at[walk->face], point)};
}

// Whether a face holds a point of its surface, and all that lies within `margin` of it.
static bool holds_well(const Outline *outline, Vec3 point, double margin) {
    const Surface *surface = &outline->face->surface;
    if (!outline_holds(outline, surface_parameters(surface, point))) return false;
    const Frame around = frame_about(point, surface_foot(surface, point).normal);
    enum { DIRECTIONS = 5 };
    for (int i = 0; i < DIRECTIONS; i++) {
        const double angle = (i + 0.1) * TURN / DIRECTIONS; // along no axis, as an edge through the point may be
        const Vec3 beside = frame_point(&around, vec3(margin * cos(angle), margin * sin(angle), 0));
        if (!outline_holds(outline, surface_parameters(surface, beside))) return false;
    }
    return true;
}

static void try_crossing(Walk *walk, Vec3 point) {
    const double margin = CLEAR * walk->slack;
    if (holds_well(&walk->other->outlines[walk->face], point, margin) &&
        (walk->path.edge || holds_well(walk->path.outline, point, margin)))
        PUSH(walk->run->arena, walk->found, (Crossing){walk->path.faces[0], walk->face, point});
}

// False position, with every third step a halving. Where the sign only jumps, there is no root.
static void find_root(Walk *walk, Probe a, Probe z) {
    for (int i = 1; i <= ROOT_STEPS; i++) {
        const double between = i % 3 ? a.foot.distance / (a.foot.distance - z.foot.distance) : 0.5;
        const double share = a.share + between * (z.share - a.share);
        const Probe middle = probe(walk, share, path_point(&walk->path, share));
        if (fabs(middle.foot.distance) <= walk->slack / 2) {
            try_crossing(walk, middle.point);
            return;
        }
        *(middle.foot.distance * a.foot.distance > 0 ? &a : &z) = middle;
    }
}

static void arrive(Walk *walk, Probe here) {
    if (!(fabs(here.foot.distance) > walk->slack)) return;
    if (here.foot.distance * walk->clear.foot.distance < 0) find_root(walk, walk->clear, here);
    walk->clear = here;
}

// The distance is at least as far from linear along a step as its slope changes there.
static void take_step(Walk *walk, Probe from, Probe to, int halvings) {
    const double dip = fabs(dot(sub(to.point, from.point), sub(to.foot.normal, from.foot.normal))) / 2;
    if (halvings == MOST_HALVINGS || dip <= walk->slack ||
        dip < lesser(fabs(from.foot.distance), fabs(to.foot.distance))) {
        arrive(walk, to);
        return;
    }
    const double share = (from.share + to.share) / 2;
    const Probe middle = probe(walk, share, path_point(&walk->path, share));
    take_step(walk, from, middle, halvings + 1);
    take_step(walk, middle, to, halvings + 1);
}

// Planes that face one way and overlap cross too, though nothing changes sides. Those that face each other touch.
static void try_overlap(Walk *walk) {
    const Face *face = &walk->other->shell->faces.at[walk->face];
    for (int k = 0; k < 2 && walk->path.edge && face->surface.kind == SURFACE_PLANE; k++) {
        const Face *own = &walk->own->shell->faces.at[walk->path.faces[k]];
        const Vec3 start = walk->path.points[0];
        if (own->surface.kind != SURFACE_PLANE || surface_distance(&face->surface, start) > walk->slack ||
            distance(face_foot(own, start).normal, face_foot(face, start).normal) > PARALLEL)
            continue;
        enum { PROBES = 4 };
        for (int i = 0; i <= PROBES; i++) try_crossing(walk, path_point(&walk->path, (double)i / PROBES));
    }
}

static void walk_past_face(void *context, int f) {
    Walk *walk = context;
    const Path *path = &walk->path;
    const Box *box = &walk->other->boxes[f];
    if (!boxes_overlap(box, &walk->box) || (walk->own == walk->other && (f == path->faces[0] || f == path->faces[1])))
        return;
    walk->face = f;
    walk->slack = CLEAR * (path->gap + walk->other->shell->faces.at[f].gap + walk->tolerance);
    Probe from = {0};
    bool walking = false;
    for (int i = 1; i <= path->steps; i++) {
        Box step = {path->points[i - 1], path->points[i - 1]};
        box_include(&step, path->points[i]);
        const bool near = boxes_overlap(box, &step);
        if (near && !walking) {
            walk->clear.foot.distance = 0;
            from = probe(walk, (i - 1.0) / path->steps, path->points[i - 1]);
            arrive(walk, from);
        }
        walking = near;
        if (!near) continue;
        const Probe to = probe(walk, (double)i / path->steps, path->points[i]);
        take_step(walk, from, to, 0);
        from = to;
    }
    try_overlap(walk);
}

static void walk_path(Walk *walk, Path path) {
    const ArenaMark start = arena_mark(walk->run->scratch);
    path.points = NEW(walk->run->scratch, Vec3, path.steps + 1);
    walk->box = box_empty();
    for (int i = 0; i <= path.steps; i++) {
        path.points[i] = path_point(&path, (double)i / path.steps);
        box_include(&walk->box, path.points[i]);
    }
    walk->path = path;
    box_tree_visit(&walk->other->faces, &walk->box, walk_past_face, walk);
    arena_rewind(walk->run->scratch, start);
}

static void walk_across(Walk *walk, int f) {
    const Outline *outline = &walk->own->outlines[f];
    const Surface *surface = &outline->face->surface;
    const Vec3 extent = sub(outline->box.high, outline->box.low);
    const bool round = surface->kind == SURFACE_SPHERE || surface->kind == SURFACE_TORUS;
    const bool knotted = surface->kind == SURFACE_REVOLUTION || surface->kind == SURFACE_SPLINE;
    const int lines =
        surface_periods(surface).u > 0 ? 1 + (int)lesser(extent.x / LINE_ANGLE, TURN / LINE_ANGLE) : FREEFORM_LINES;
    const int steps = round ? 1 + (int)lesser(extent.y / LINE_ANGLE, TURN / LINE_ANGLE) : knotted ? FREEFORM_LINES : 1;
    for (int i = 0; i < lines; i++)
        walk_path(walk, (Path){.outline = outline,
                               .u = outline->box.low.x + extent.x * (i + 0.5) / lines,
                               .faces = {f, f},
                               .gap = outline->face->gap,
                               .steps = steps});
}

static void walk_along(Walk *walk, int e) {
    const Shell *shell = walk->own->shell;
    const Edge *edge = &shell->edges.at[e];
    const int *sides = walk->own->sides[e];
    const int rounder = shell->faces.at[sides[1]].surface.kind > shell->faces.at[sides[0]].surface.kind;
    if (!edge->degenerate)
        walk_path(walk, (Path){.edge = edge,
                               .faces = {sides[rounder], sides[!rounder]},
                               .gap = edge->tolerance,
                               .steps = edge_steps(edge)});
}

// The edges are counted first, and then the faces.
static Status walk_batch(Run *run, void *walks, int batch) {
    Walk *walk = (Walk *)walks + batch;
    const Shell *shell = walk->own->shell;
    const int edges = shell->edges.count, end = min_int((batch + 1) * WALKS_PER_BATCH, edges + shell->faces.count);
    walk->run = run;
    for (int i = batch * WALKS_PER_BATCH; i < end; i++)
        if (i < edges)
            walk_along(walk, i);
        else if (shell->faces.at[i - edges].surface.kind != SURFACE_PLANE)
            walk_across(walk, i - edges);
    return STATUS_OK;
}

Crossings find_crossings(Run *run, const Locator *one, const Locator *other, double tolerance) {
    const ArenaMark start = arena_mark(run->scratch);
    const int batches = 1 + (one->shell->edges.count + one->shell->faces.count) / WALKS_PER_BATCH;
    Walk *walks = NEW(run->scratch, Walk, batches);
    for (int i = 0; i < batches; i++) walks[i] = (Walk){.own = one, .other = other, .tolerance = tolerance};
    in_parallel(run, batches, walk_batch, walks);
    Crossings found = {0};
    for (int i = 0; i < batches; i++)
        EACH (crossing, walks[i].found) PUSH(run->arena, found, *crossing);
    arena_rewind(run->scratch, start);
    return found;
}
