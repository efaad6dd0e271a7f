// Each bore is followed beyond both its ends, over chamfers and fillets, to a floor or into the open. A wider bore that
// ends on the floor around a narrower one is its counterbore.
#include "products/shop/holes.h"

#include "base/sort.h"
#include "model/probe.h"
#include "products/shop/bores.h"

// A counterbore or a countersink is at most this many times as wide as its hole. A wider one is a cup or a funnel.
static const double WIDEST_SEAT = 3.5;
// Whether the wall could go on is tried this share of its radius beyond its rim.
static const double BEYOND = 0.05;
// A step of a rim runs around the axis, and not along it, if this share of its length does.
static const double AROUND = 0.1;
// A rim is sampled at least so many times.
enum { LEAST_STEPS = 2 };

// One end of a bore.
typedef struct {
    bool closed;
    double reach; // its z, after any chamfer or fillet
    int landing;  // the face after those, or -1
    Countersink sink;
    Ints faces;
} End;

typedef struct {
    const Bore *bore;
    End ends[2];
    int seat, mouth; // the bore that is its counterbore, or -1, and at which end
    bool is_seat;
} Drilling;

typedef struct {
    Arena *arena;
    const Locator *locator;
    double near;
    double *lengths; // for each face, and all zero between uses
} Finder;

// What lies beyond one end of some faces that surround an axis.
typedef struct {
    double open, closed; // lengths of the rim
    int next;            // the face along most of it
} Rim;

static void follow_edge(const Finder *finder, const Bore *bore, int f, const Coedge *use, double way, Rim *rim) {
    const Shell *shell = finder->locator->shell;
    const Edge *edge = &shell->edges.at[use->edge];
    const Face *face = &shell->faces.at[f];
    const int other = face_across(finder->locator, use, f), steps = max_int(edge_steps(edge), LEAST_STEPS);
    for (int i = 0; i < steps && other != f && !edge->degenerate; i++) {
        const double t = edge_parameter(edge, (i + 0.5) / steps), span = (edge->last - edge->first) / steps;
        const Vec3 at = curve_point(&edge->curve, t);
        const Vec3 step = scale(curve_derivative(&edge->curve, t), use->forward == face->reversed ? -span : span);
        // Seen from its axis, the upper rim of a bore runs anticlockwise.
        const double length =
            way * dot(cross(step, unit(reject(face_foot(face, at).normal, bore->axis.z))), bore->axis.z);
        if (length < AROUND * norm(step)) continue;
        const Vec3 probe = add_scaled(at, bore->axis.z, way * BEYOND * bore->radius);
        const Face *next = &shell->faces.at[other];
        *(face_foot(next, probe).distance < face_foot(next, at).distance ? &rim->closed : &rim->open) += length;
        finder->lengths[other] += length;
        if (rim->next < 0 || finder->lengths[other] > finder->lengths[rim->next]) rim->next = other;
    }
}

static Rim rim_of(const Finder *finder, const Bore *bore, Ints faces, double way) {
    const Face *all = finder->locator->shell->faces.at;
    Rim rim = {.next = -1};
    EACH (f, faces)
        EACH (use, all[*f].wires.at[0]) follow_edge(finder, bore, *f, use, way, &rim);
    EACH (f, faces)
        EACH (use, all[*f].wires.at[0]) finder->lengths[face_across(finder->locator, use, *f)] = 0;
    return rim;
}

// A chamfer, a fillet or the point of a drill: it is turned about the axis, and faces it.
static bool is_lining(const Finder *finder, const Bore *bore, int f) {
    const Face *face = &finder->locator->shell->faces.at[f];
    const Surface *surface = &face->surface;
    if (surface->kind != SURFACE_CONE && surface->kind != SURFACE_TORUS) return false;
    if (!is_coaxial(&bore->axis, &surface->frame, finder->near)) return false;
    const Vec2 range = face_range(finder->locator->shell, face, 1);
    const Vec3 at = surface_point(surface, (Vec2){0, (range.u + range.v) / 2});
    return dot(face_foot(face, at).normal, reject(sub(at, bore->axis.origin), bore->axis.z)) < 0 &&
           axis_distance(&bore->axis, at) < WIDEST_SEAT * bore->radius;
}

static Countersink sink_of(const Surface *cone, const Bore *bore, double height) {
    const double along = frame_local(&cone->frame, frame_point(&bore->axis, vec3(0, 0, height))).z;
    return (Countersink){2 * fabs(cone->radius + along * tan(cone->angle)), 2 * fabs(cone->angle)};
}

// A thread has no rim to follow, so a drill is sent along its axis.
static End end_of_thread(const Finder *finder, const Bore *bore, int upper) {
    const Vec3 from = frame_point(&bore->axis, vec3(bore->radius / 2, 0, (bore->ends[0] + bore->ends[1]) / 2));
    const double limit = (bore->ends[1] - bore->ends[0]) / 2 + bore->radius;
    const Footing hit = probe_ray(finder->locator, from, scale(bore->axis.z, upper ? 1 : -1), limit);
    return (End){.closed = hit.face >= 0, .reach = bore->ends[upper], .landing = hit.face};
}

static End end_of(const Finder *finder, const Bore *bore, int upper) {
    if (bore->thread && !bore->thread->plain) return end_of_thread(finder, bore, upper);
    const Shell *shell = finder->locator->shell;
    const double way = upper ? 1 : -1;
    const Rim rim = rim_of(finder, bore, bore->faces, way);
    End end = {.closed = rim.closed > rim.open, .reach = bore->ends[upper], .landing = rim.next};
    while (end.landing >= 0 && is_lining(finder, bore, end.landing)) {
        const Face *lining = &shell->faces.at[end.landing];
        const Vec2 heights = face_heights(shell, lining, &bore->axis);
        const double reach = upper ? heights.v : heights.u;
        if (end.faces.count && way * (reach - end.reach) <= 0) break;
        const Countersink sink =
            lining->surface.kind == SURFACE_CONE ? sink_of(&lining->surface, bore, reach) : end.sink;
        if (sink.diameter > 2 * WIDEST_SEAT * bore->radius) break;
        if (!end.closed) end.sink = sink;
        end.reach = way * greater(way * reach, way * end.reach);
        PUSH(finder->arena, end.faces, end.landing);
        end.landing = rim_of(finder, bore, (Ints){.at = &end.landing, .count = 1}, way).next;
    }
    return end;
}

static bool has_face(Ints faces, int face) {
    EACH (f, faces)
        if (*f == face) return true;
    return false;
}

// Whether a bore that has a floor stands with that on one end of a narrower one.
static bool stands_on(const Finder *finder, const Drilling *wide, const Drilling *narrow, int upper) {
    const Bore *a = wide->bore, *b = narrow->bore;
    const int floor = (dot(a->axis.z, b->axis.z) > 0) != upper;
    return a->radius > b->radius && a->radius < WIDEST_SEAT * b->radius && b->kind == HOLE_ROUND && !wide->is_seat &&
           is_coaxial(&a->axis, &b->axis, finder->near) && wide->ends[floor].closed && !narrow->ends[upper].closed;
}

// The narrowest come first, so that in a stack of three the middle one goes with the hole. Of two counterbores, the
// other becomes a hole of its own.
static void seat_bores(const Finder *finder, Drilling *drillings, const Ranked *order, int count) {
    int *owner = ints_filled(finder->arena, finder->locator->shell->faces.count, -1); // of each floor and wall
    for (int i = 0; i < count; i++) {
        const Drilling *d = &drillings[i];
        if (d->bore->kind != HOLE_ROUND || d->bore->thread || d->ends[0].closed == d->ends[1].closed) continue;
        if (d->ends[d->ends[1].closed].landing >= 0) owner[d->ends[d->ends[1].closed].landing] = i;
        EACH (f, d->bore->faces) owner[*f] = i;
    }
    for (int i = 0; i < count; i++) {
        Drilling *narrow = &drillings[order[i].index];
        for (int upper = 0; upper < 2 && narrow->seat < 0 && !narrow->is_seat; upper++) {
            const int wide = narrow->ends[upper].landing < 0 ? -1 : owner[narrow->ends[upper].landing];
            if (wide < 0 || !stands_on(finder, &drillings[wide], narrow, upper)) continue;
            narrow->seat = wide;
            narrow->mouth = upper;
            drillings[wide].is_seat = true;
        }
    }
}

// The end with the floor is the bottom. Else the wider countersink is at the mouth, and else the mouth is on top.
static int mouth_of(const Drilling *d, double near) {
    if (d->seat >= 0) return d->mouth;
    if (d->ends[0].closed != d->ends[1].closed) return d->ends[0].closed;
    const double wider = d->ends[1].sink.diameter - d->ends[0].sink.diameter;
    return fabs(wider) > near ? wider > 0 : dot(d->bore->axis.z, vec3(1e-2, 1e-1, 1)) > 0;
}

static void add_faces(Arena *arena, Hole *hole, Ints faces) {
    EACH (f, faces)
        if (!has_face(hole->faces, *f)) PUSH(arena, hole->faces, *f);
}

// A plane is part of the hole if nothing else borders it.
static void add_floor(Arena *arena, const Finder *finder, Hole *hole, int f) {
    if (f < 0) return;
    EACH (use, finder->locator->shell->faces.at[f].wires.at[0])
        if (face_across(finder->locator, use, f) != f && !has_face(hole->faces, face_across(finder->locator, use, f)))
            return;
    add_faces(arena, hole, (Ints){.at = &f, .count = 1});
}

static Hole hole_of(Arena *arena, const Finder *finder, const Drilling *drillings, const Drilling *d) {
    const Bore *bore = d->bore;
    const int upper = mouth_of(d, finder->near);
    const End *mouth = &d->ends[upper], *bottom = &d->ends[!upper];
    Hole hole = {.kind = bore->kind,
                 .diameter = 2 * bore->radius,
                 .length = bore->length,
                 .wall = bore->ends[1] - bore->ends[0],
                 .through = !bottom->closed,
                 .countersink = mouth->sink,
                 .far_countersink = bottom->sink,
                 .thread = bore->thread};
    add_faces(arena, &hole, bore->faces);
    for (int end = 0; end < 2; end++) add_faces(arena, &hole, d->ends[end].faces);
    if (bottom->closed) add_floor(arena, finder, &hole, bottom->landing);
    double top = mouth->reach;
    if (d->seat >= 0) {
        const Drilling *seat = &drillings[d->seat];
        const int floor = seat->ends[1].closed;
        const Frame *axis = &seat->bore->axis;
        const double outer = seat->ends[!floor].reach;
        const bool flat = mouth->landing == seat->ends[floor].landing;
        top = frame_local(&bore->axis, frame_point(axis, vec3(0, 0, outer))).z;
        hole.counterbore = (Counterbore){2 * seat->bore->radius,
                                         fabs(outer - (flat ? seat->ends[floor].reach : seat->bore->ends[floor]))};
        add_faces(arena, &hole, seat->bore->faces);
        for (int end = 0; end < 2; end++) add_faces(arena, &hole, seat->ends[end].faces);
        add_floor(arena, finder, &hole, mouth->landing);
    }
    // A drill's point does not count, but a fillet at a flat floor does.
    const bool floored =
        bottom->landing >= 0 && finder->locator->shell->faces.at[bottom->landing].surface.kind == SURFACE_PLANE;
    hole.depth = fabs(top - (hole.through || floored ? bottom->reach : bore->ends[!upper]));
    hole.frame =
        frame_with(frame_point(&bore->axis, vec3(0, 0, top)), scale(bore->axis.z, upper ? -1 : 1), bore->axis.x);
    return hole;
}

Holes find_holes(Run *run, const Locator *locator, double near) {
    const ArenaMark start = arena_mark(run->scratch);
    const Finder finder = {run->scratch, locator, near, NEW(run->scratch, double, locator->shell->faces.count)};
    const Bores bores = find_bores(run->scratch, locator, near);
    Drilling *drillings = NEW(run->scratch, Drilling, bores.count);
    Ranked *order = NEW(run->scratch, Ranked, bores.count);
    for (int i = 0; i < bores.count; i++) {
        const Bore *bore = &bores.at[i];
        drillings[i] = (Drilling){bore, {end_of(&finder, bore, 0), end_of(&finder, bore, 1)}, .seat = -1};
        order[i] = (Ranked){bore->radius, i};
    }
    sort_ranked(order, bores.count);
    seat_bores(&finder, drillings, order, bores.count);
    Holes holes = {0};
    for (const Drilling *d = drillings; d < drillings + bores.count; d++)
        if (!d->is_seat) PUSH(run->arena, holes, hole_of(run->arena, &finder, drillings, d));
    arena_rewind(run->scratch, start);
    return holes;
}
