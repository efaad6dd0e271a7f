#include "products/align/align.h"

#include "model/move.h"
#include "products/align/pose.h"

// What a turn leaves of a component that should be zero: of a direction, or of a point as a share of the part's size.
// It is far below the tolerance of any edge.
static const double ROUNDING = 1e-11;
// Areas that differ by less than this share are equal. A scan's are less sure.
static const double SAME_AREA = 1e-4, SAME_SCANNED_AREA = 1e-2;
// Planes or axes that lie within this many tolerances are one.
static const double SAME_PLACE = 10;

// A primitive has no outline, so this is the area of its whole extent.
static double primitive_area(const Primitive *p) {
    const Surface *s = &p->surface;
    switch (s->kind) {
    case SURFACE_PLANE: return p->size.u * p->size.v;
    case SURFACE_SPHERE: return p->sweep * s->radius * s->radius * (sin(p->tilt.high) - sin(p->tilt.low));
    case SURFACE_TORUS: return p->sweep * fabs(s->radius) * s->tube * (p->tilt.high - p->tilt.low);
    default:
        return p->sweep * (s->radius + p->end_radius) / 2 *
               hypot(distance(s->frame.origin, p->end), s->radius - p->end_radius);
    }
}

static Frame frame_of(Arena *arena, const Outcome *outcome) {
    static const Surface shapeless = {.kind = SURFACE_SPLINE}; // facets have no direction that a designer chose
    Landmarks landmarks = {0};
    EACH (shell, outcome->model.shells)
        EACH (face, shell->faces)
            PUSH(arena, landmarks, (Landmark){face->reason ? &shapeless : &face->surface, face->reversed, face->area});
    if (outcome->without_model && outcome->remainder.count) PUSH(arena, landmarks, (Landmark){.surface = &shapeless});
    if (outcome->without_model)
        EACH (p, outcome->primitives) PUSH(arena, landmarks, (Landmark){&p->surface, p->reversed, primitive_area(p)});
    const Skin skin = skin_of(arena, outcome->bodies, outcome->body_count);
    const bool scanned = outcome->grain.noise > 0;
    const Likeness likeness = {(scanned ? 1 : SAME_PLACE) * outcome->scale.tolerance,
                               scanned ? SAME_SCANNED_AREA : SAME_AREA};
    return own_frame(arena, landmarks, &skin, likeness);
}

static void square_up(Frame *frame, double size) {
    frame->origin = without_round_off(frame->origin, ROUNDING * size);
    frame->x = unit(without_round_off(frame->x, ROUNDING));
    frame->y = unit(without_round_off(frame->y, ROUNDING));
    frame->z = unit(without_round_off(frame->z, ROUNDING));
}

// An instance's placement leads from its original to it, and both have moved.
static void move_shell(Arena *arena, Shell *shell, const Frame *motion, double size) {
    *shell = shell_moved(arena, shell, motion);
    EACH (vertex, shell->vertices) vertex->point = without_round_off(vertex->point, ROUNDING * size);
    EACH (edge, shell->edges) square_up(&edge->curve.frame, size);
    EACH (face, shell->faces) square_up(&face->surface.frame, size);
    if (!shell->repeats) return;
    const Frame back = frame_inverse(motion), placed = frame_moved(&back, &shell->placement);
    shell->placement = frame_moved(&placed, motion);
    square_up(&shell->placement, size);
}

static Box box_moved(const Box *box, const Frame *motion) {
    Box moved = box_empty();
    const Vec3 ends[] = {box->low, box->high};
    for (int i = 0; i < 8; i++)
        box_include(&moved, frame_point(motion, vec3(ends[i & 1].x, ends[i >> 1 & 1].y, ends[i >> 2].z)));
    return moved;
}

static void move_bodies(Run *run, Outcome *outcome, const Frame *motion) {
    Bodies moved = {.list = {COPY(run->arena, outcome->bodies, outcome->body_count), outcome->body_count}};
    EACH (body, moved.list) {
        Mesh *mesh = &body->mesh;
        mesh->points.at = points_moved(run->arena, mesh->points.at, mesh->points.count, motion);
        mesh->points.capacity = mesh->points.count;
    }
    outcome->bodies = moved.list.at;
    if (outcome->openings.count) outcome->openings = find_openings(run, &moved);
}

void align_outcome(Run *run, Outcome *outcome) {
    const ArenaMark start = arena_mark(run->scratch);
    const Frame own = frame_of(run->scratch, outcome), motion = frame_inverse(&own);
    arena_rewind(run->scratch, start);
    outcome->alignment = COPY(run->arena, &motion, 1);
    const double size = outcome->scale.size;
    EACH (shell, outcome->model.shells) move_shell(run->arena, shell, &motion, size);
    EACH (primitive, outcome->primitives) {
        *primitive = primitive_moved(*primitive, &motion);
        square_up(&primitive->surface.frame, size);
    }
    EACH (corner, outcome->remainder) *corner = frame_point(&motion, *corner);
    EACH (box, outcome->left_out) *box = box_moved(box, &motion);
    move_bodies(run, outcome, &motion);
}
