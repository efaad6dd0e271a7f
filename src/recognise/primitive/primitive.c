#include "recognise/primitive/primitive.h"

#include "model/move.h"
#include "regions/coverage.h"

// Radians. Rounding leaves narrower gaps between the triangles of a face that goes all round.
static const double LEAST_GAP = 1e-9;

// Puts the origin of a cylinder or cone at one end, and turns the axis to the other.
static void run_between(Primitive *p, double from, double to) {
    Surface *s = &p->surface;
    const double slope = s->kind == SURFACE_CONE ? tan(s->angle) : 0;
    p->end = add_scaled(s->frame.origin, s->frame.z, to);
    p->end_radius = greater(s->radius + slope * to, 0);
    s->radius = greater(s->radius + slope * from, 0);
    s->frame.origin = add_scaled(s->frame.origin, s->frame.z, from);
    if (to >= from) return;
    s->frame = frame_with(s->frame.origin, scale(s->frame.z, -1), s->frame.x);
    s->angle = -s->angle;
}

static Vec3 mitre_of(const Curve *ring, Vec3 axis, double slack) {
    if (ring->major * norm(cross(ring->frame.z, axis)) <= slack) return vec3(0, 0, 0);
    return scale(ring->frame.z, dot(ring->frame.z, axis) < 0 ? -1 : 1);
}

static Primitive of_fitting(const Tube *tube, const Fitting *f) {
    const Curve *ends[2] = {&tube->rings.at[f->first], &tube->rings.at[f->last]};
    Primitive p = {.surface = f->surface,
                   .eccentric = f->eccentric,
                   .reversed = f->reversed,
                   .triangles = f->triangles,
                   .sides = tube->sides,
                   .deviation = f->deviation,
                   .sweep = TURN};
    Frame *frame = &p.surface.frame;
    const double from = frame_local(frame, ends[0]->frame.origin).z, to = frame_local(frame, ends[1]->frame.origin).z;
    if (p.surface.kind == SURFACE_PLANE) {
        const Curve *outer = ends[ends[1]->major > ends[0]->major];
        frame->origin = outer->frame.origin;
        p.size = (Vec2){2 * outer->major, 2 * outer->minor};
    } else if (p.surface.kind == SURFACE_TORUS) {
        p.sweep = f->sweep;
        p.tilt = (Span){-PI, PI};
    } else if (p.surface.kind == SURFACE_SPHERE) {
        const double a = atan2(from, ends[0]->major), b = atan2(to, ends[1]->major);
        p.tilt = (Span){lesser(a, b), greater(a, b)};
    } else
        run_between(&p, from, to);
    for (int i = 0; i < 2 && p.surface.kind == SURFACE_CYLINDER; i++)
        p.mitres[i] = mitre_of(ends[i], frame->z, tube->slack);
    if (p.eccentric) {
        p.end = ends[1]->frame.origin;
        p.end_radius = ends[1]->major;
    }
    return p;
}

void add_tube_primitives(Arena *arena, const Tube *tube, Primitives *primitives) {
    EACH (fitting, tube->fittings) PUSH(arena, *primitives, of_fitting(tube, fitting));
}

// The triangles of one region.
typedef struct {
    const Mesh *mesh;
    const int *region_of;
    Ints triangles;
    const Region *region;
} Patch;

static Box local_box(const Patch *patch, const Frame *frame) {
    Box box = box_empty();
    EACH (t, patch->triangles)
        for (int h = 3 * *t; h < 3 * *t + 3; h++) box_include(&box, frame_local(frame, corner_point(patch->mesh, h)));
    return box;
}

// Along the longest edge of the border, so that the side of a box is its own rectangle.
static void bound_plane(const Patch *patch, Primitive *p) {
    const Mesh *mesh = patch->mesh;
    Vec3 longest = {0, 0, 0};
    EACH (t, patch->triangles)
        for (int h = 3 * *t; h < 3 * *t + 3; h++) {
            const bool border = mesh->twin[h] < 0 || patch->region_of[mesh->twin[h] / 3] != patch->region_of[*t];
            if (border && edge_length(mesh, h) > norm(longest)) longest = edge_vector(mesh, h);
        }
    Frame *frame = &p->surface.frame;
    if (norm(longest) > 0) *frame = frame_with(frame->origin, frame->z, longest);
    const Box box = local_box(patch, frame);
    frame->origin = frame_point(frame, vec3((box.low.x + box.high.x) / 2, (box.low.y + box.high.y) / 2, 0));
    p->size = (Vec2){box.high.x - box.low.x, box.high.y - box.low.y};
}

static bool is_on_axis(const void *context, Vec3 point) {
    const Region *region = context;
    return axis_distance(&region->surface.frame, point) <= region->tolerance;
}

// The angles of a parameter that the triangles cover: all but the widest gap between them.
static Span covered(Arena *scratch, const Patch *patch, const Surface *surface, int direction) {
    const ArenaMark start = arena_mark(scratch);
    const Uncovered gap =
        widest_uncovered(scratch, patch->mesh, patch->triangles, surface, direction, is_on_axis, patch->region);
    arena_rewind(scratch, start);
    return gap.to - gap.from > LEAST_GAP ? (Span){gap.to, gap.from + TURN} : (Span){-PI, PI};
}

static void bound_curved(Arena *scratch, const Patch *patch, Primitive *p) {
    Surface *s = &p->surface;
    const Span around = covered(scratch, patch, s, 0);
    p->sweep = around.high - around.low;
    if (p->sweep < TURN)
        s->frame = frame_with(s->frame.origin, s->frame.z,
                              frame_direction(&s->frame, vec3(cos(around.low), sin(around.low), 0)));
    if (s->kind == SURFACE_SPHERE || s->kind == SURFACE_TORUS) {
        p->tilt = covered(scratch, patch, s, 1);
        return;
    }
    const Box box = local_box(patch, &s->frame);
    run_between(p, box.low.z, box.high.z);
}

void add_region_primitives(Run *run, const Mesh *mesh, const Regions *regions, Primitives *primitives, bool *replaced) {
    const ArenaMark start = arena_mark(run->scratch);
    const Groups groups = triangles_by_region(run->scratch, mesh, regions);
    for (int r = 0; r < regions->list.count; r++) {
        const Region *region = &regions->list.at[r];
        const Patch patch = {mesh, regions->of_triangle, group_at(&groups, r), region};
        if (!is_analytic(region) || !patch.triangles.count) continue;
        Primitive p = {.surface = region->surface, .reversed = region->reversed, .triangles = patch.triangles.count};
        p.deviation = deviation_of(mesh, patch.triangles, &p.surface);
        EACH (t, patch.triangles) replaced[*t] = true;
        if (p.surface.kind == SURFACE_PLANE)
            bound_plane(&patch, &p);
        else
            bound_curved(run->scratch, &patch, &p);
        PUSH(run->arena, *primitives, p);
    }
    arena_rewind(run->scratch, start);
}

Primitive primitive_moved(Primitive primitive, const Frame *placement) {
    primitive.surface.frame = frame_moved(&primitive.surface.frame, placement);
    primitive.end = frame_point(placement, primitive.end);
    for (int i = 0; i < 2; i++) primitive.mitres[i] = frame_direction(placement, primitive.mitres[i]);
    return primitive;
}
