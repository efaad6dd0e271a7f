#include "products/shop/bores.h"

#include "base/groups.h"
#include "model/probe.h"
#include "products/align/datums.h"

// A cylinder that wraps this far round is a whole hole, and from the second angle on a partial one: it has a keyway, a
// flat or the slit of a clamp. Less is a notch or a fillet.
static const double WHOLE_WRAP = 359 * DEGREE, PARTIAL_WRAP = 280 * DEGREE;
// Faces meet at the angle of a slot or a hexagon to within this.
static const double SAME_ANGLE = 1 * DEGREE;
enum { HEXAGON = 6 };

bool is_coaxial(const Frame *axis, const Frame *other, double near) {
    return is_along(axis->z, other->z) && axis_distance(other, axis->origin) < near;
}

Vec2 face_heights(const Shell *shell, const Face *face, const Frame *frame) {
    Vec2 heights = {INFINITY, -INFINITY};
    const double origin = dot(frame->origin, frame->z);
    EACH (use, face->wires.at[0]) {
        const Edge *edge = &shell->edges.at[use->edge];
        const double start = dot(shell->vertices.at[edge->start].point, frame->z);
        heights.u = lesser(heights.u, (edge->degenerate ? start : -edge_reach(edge, scale(frame->z, -1))) - origin);
        heights.v = greater(heights.v, (edge->degenerate ? start : edge_reach(edge, frame->z)) - origin);
    }
    return heights;
}

// Its origin is level with the middle of the face, where a fitted axis is surest.
static Bore bore_of(Arena *arena, const Shell *shell, int f, HoleKind kind, Frame axis, double radius) {
    const Vec2 heights = face_heights(shell, &shell->faces.at[f], &axis);
    const double half = (heights.v - heights.u) / 2;
    axis.origin = add_scaled(axis.origin, axis.z, heights.u + half);
    Bore bore = {.kind = kind, .axis = axis, .radius = radius, .ends = {-half, half}};
    PUSH(arena, bore.faces, f);
    return bore;
}

static Vec2 ends_along(const Bore *bore, const Frame *axis) {
    const double a = frame_local(axis, frame_point(&bore->axis, vec3(0, 0, bore->ends[0]))).z;
    const double b = frame_local(axis, frame_point(&bore->axis, vec3(0, 0, bore->ends[1]))).z;
    return (Vec2){lesser(a, b), greater(a, b)};
}

static bool adjoin(const Bore *a, const Bore *b, double near) {
    if (!is_coaxial(&a->axis, &b->axis, near)) return false;
    const Vec2 ends = ends_along(b, &a->axis);
    return ends.u < a->ends[1] + near && ends.v > a->ends[0] - near;
}

// Leaves the other one without faces.
static void absorb(Arena *arena, Bore *bore, Bore *other) {
    const Vec2 ends = ends_along(other, &bore->axis);
    bore->ends[0] = lesser(bore->ends[0], ends.u);
    bore->ends[1] = greater(bore->ends[1], ends.v);
    EACH (f, other->faces) PUSH(arena, bore->faces, *f);
    other->faces.count = 0;
}

typedef struct {
    Arena *arena;
    Bores pieces;
    Bore *bore;
    double near;
} Joining;

static Box box_of_piece(const void *pieces, int i) {
    const Bore *piece = (const Bore *)pieces + i;
    Box box = box_empty();
    for (int end = 0; end < 2; end++) box_include(&box, frame_point(&piece->axis, vec3(0, 0, piece->ends[end])));
    return box;
}

static void join_piece(void *context, int i) {
    const Joining *j = context;
    Bore *other = &j->pieces.at[i];
    if (other != j->bore && other->faces.count && other->kind == j->bore->kind &&
        fabs(other->radius - j->bore->radius) < j->near && adjoin(j->bore, other, j->near))
        absorb(j->arena, j->bore, other);
}

// Other holes and slits may have cut a wall into pieces.
static void join_pieces(Arena *arena, Bores pieces, double near) {
    const BoxTree tree = box_tree_build(arena, pieces.at, pieces.count, box_of_piece, NULL);
    for (int i = 0; i < pieces.count; i++)
        for (int known = 0; known < pieces.at[i].faces.count;) {
            known = pieces.at[i].faces.count;
            const Box around = box_widened(box_of_piece(pieces.at, i), near);
            box_tree_visit(&tree, &around, join_piece, &(Joining){arena, pieces, &pieces.at[i], near});
        }
}

// The angle over which the faces of a round bore hide its outside from its axis.
static double wrap_of(Arena *arena, const Shell *shell, const Bore *bore) {
    Ranked *starts = NEW(arena, Ranked, bore->faces.count);
    double *widths = NEW(arena, double, bore->faces.count);
    for (int i = 0; i < bore->faces.count; i++) {
        const Face *face = &shell->faces.at[bore->faces.at[i]];
        const Vec2 range = face_range(shell, face, 0);
        const Vec3 middle = frame_local(&bore->axis, surface_point(&face->surface, (Vec2){(range.u + range.v) / 2, 0}));
        widths[i] = range.v - range.u;
        starts[i] = (Ranked){unwrap(atan2(middle.y, middle.x) - widths[i] / 2, 0, TURN), i};
    }
    sort_ranked(starts, bore->faces.count);
    double open = 0, reached = -INFINITY;
    for (int i = 0; i < bore->faces.count; i++)
        reached = greater(reached, starts[i].key + widths[starts[i].index] - TURN);
    for (int i = 0; i < bore->faces.count; i++) {
        open += greater(starts[i].key - reached, 0);
        reached = greater(reached, starts[i].key + widths[starts[i].index]);
    }
    return TURN - open;
}

static Vec3 edge_middle(const Edge *edge) { return curve_point(&edge->curve, edge_parameter(edge, 0.5)); }

// The plane across a straight edge of a face, if it turns towards the face by this angle. Else -1.
static int plane_at_angle(const Locator *locator, int f, const Coedge *use, double angle) {
    const Shell *shell = locator->shell;
    const Edge *edge = &shell->edges.at[use->edge];
    const int other = face_across(locator, use, f);
    if (edge->degenerate || edge->curve.kind != CURVE_LINE || face_type(&shell->faces.at[other]) != TYPE_PLANE)
        return -1;
    const Face *face = &shell->faces.at[f];
    const Vec3 at = edge_middle(edge), own = face_foot(face, at).normal;
    const Vec3 next = face_foot(&shell->faces.at[other], at).normal;
    const Vec3 along = scale(edge->curve.frame.x, use->forward == face->reversed ? 1 : -1);
    return fabs(atan2(dot(cross(own, next), along), dot(own, next)) - angle) < SAME_ANGLE ? other : -1;
}

// A side of a hexagon lies between two parallel inner corners of 120 degrees.
static bool as_hexagon_side(Arena *arena, const Locator *locator, int f, Bore *bore) {
    const Shell *shell = locator->shell;
    const Face *face = &shell->faces.at[f];
    const Edge *first = NULL;
    int beside = -1;
    EACH (use, face->wires.at[0]) {
        const int other = plane_at_angle(locator, f, use, TURN / HEXAGON);
        const Edge *edge = &shell->edges.at[use->edge];
        if (other < 0 || other == beside) continue;
        if (!first) {
            first = edge;
            beside = other;
            continue;
        }
        const Vec3 z = first->curve.frame.x, corner = edge_middle(first),
                   across = reject(sub(edge_middle(edge), corner), z);
        if (!is_along(z, edge->curve.frame.x)) continue;
        const double radius = norm(across) * sqrt(3) / 2;
        const Vec3 centre = add_scaled(add_scaled(corner, across, 0.5), face_foot(face, corner).normal, radius);
        *bore = bore_of(arena, shell, f, HOLE_NUT_TRAP, frame_with(centre, z, sub(corner, centre)), radius);
        return true;
    }
    return false;
}

// The two planes into which a half cylinder runs out. False if it has no two.
static bool find_flanks(const Locator *locator, const Bore *half, int flanks[2]) {
    flanks[0] = flanks[1] = -1;
    EACH (f, half->faces)
        EACH (use, locator->shell->faces.at[*f].wires.at[0]) {
            const int plane = plane_at_angle(locator, *f, use, 0);
            if (plane >= 0 && plane != flanks[0]) flanks[flanks[0] >= 0] = plane;
        }
    return flanks[1] >= 0;
}

// A slot is two half cylinders between the same two planes.
static void add_slots(Arena *arena, const Locator *locator, Bores halves, Bores *bores) {
    int *waiting = ints_filled(arena, locator->shell->faces.count, -1),
        (*flanks)[2] = NEW(arena, EdgeSides, halves.count);
    for (int i = 0; i < halves.count; i++) {
        if (!find_flanks(locator, &halves.at[i], flanks[i])) continue;
        const int k = waiting[flanks[i][0]];
        if (k < 0 || k != waiting[flanks[i][1]] || !is_along(halves.at[i].axis.z, halves.at[k].axis.z)) {
            waiting[flanks[i][0]] = waiting[flanks[i][1]] = i;
            continue;
        }
        Bore slot = halves.at[k];
        const Vec3 along = reject(sub(halves.at[i].axis.origin, slot.axis.origin), slot.axis.z);
        slot.kind = HOLE_SLOT;
        slot.length = norm(along) + 2 * slot.radius;
        slot.axis = frame_with(add_scaled(slot.axis.origin, along, 0.5), slot.axis.z, along);
        absorb(arena, &slot, &halves.at[i]);
        for (int side = 0; side < 2; side++) PUSH(arena, slot.faces, flanks[i][side]);
        PUSH(arena, *bores, slot);
    }
}

// The crests and roots of a thread may be cylinders, and the drilled hole may go on beyond it.
static Bore threaded_bore(Arena *arena, const Locator *locator, const Thread *thread, Bores pieces) {
    const double slack = (thread->major - thread->minor) / 4;
    Bore bore = {.axis = thread->frame, .radius = thread->minor, .ends = {0, thread->length}, .thread = thread};
    EACH (piece, pieces)
        if (piece->faces.count && piece->kind == HOLE_ROUND && piece->radius > thread->minor - slack &&
            piece->radius < thread->major + slack && adjoin(&bore, piece, slack) &&
            (piece->radius < thread->minor + slack ||
             thread_holds(thread, frame_point(&piece->axis, vec3(piece->radius, 0, 0)), slack)))
            absorb(arena, &bore, piece);
    for (int f = 0; f < locator->shell->faces.count; f++)
        if (locator->shell->faces.at[f].surface.construction == CONSTRUCTION_HELIX && locator->samples[f].count &&
            thread_holds(thread, locator->samples[f].at[0], slack))
            PUSH(arena, bore.faces, f);
    return bore;
}

Bores find_bores(Arena *arena, const Locator *locator, double near) {
    const Shell *shell = locator->shell;
    Bores pieces = {0}, halves = {0}, bores = {0};
    for (int f = 0; f < shell->faces.count; f++) {
        const Face *face = &shell->faces.at[f];
        Bore side;
        if (face_type(face) == TYPE_CYLINDER && face->reversed)
            PUSH(arena, pieces, bore_of(arena, shell, f, HOLE_ROUND, face->surface.frame, face->surface.radius));
        else if (face_type(face) == TYPE_PLANE && as_hexagon_side(arena, locator, f, &side))
            PUSH(arena, pieces, side);
    }
    join_pieces(arena, pieces, near);
    EACH (thread, shell->threads)
        if (thread->internal) PUSH(arena, bores, threaded_bore(arena, locator, thread, pieces));
    EACH (piece, pieces) {
        if (!piece->faces.count) continue;
        if (piece->kind == HOLE_NUT_TRAP) { // one into which the nut slides has only two such sides
            if (!nut_size(2 * piece->radius)) piece->kind = HOLE_HEXAGON;
            if (piece->faces.count >= (piece->kind == HOLE_NUT_TRAP ? 2 : HEXAGON)) PUSH(arena, bores, *piece);
            continue;
        }
        const double wrap = wrap_of(arena, shell, piece);
        if (wrap < WHOLE_WRAP) piece->kind = HOLE_PARTIAL;
        if (wrap > PARTIAL_WRAP) PUSH(arena, bores, *piece);
        if (fabs(wrap - PI) < 2 * SAME_ANGLE) PUSH(arena, halves, *piece);
    }
    add_slots(arena, locator, halves, &bores);
    return bores;
}
