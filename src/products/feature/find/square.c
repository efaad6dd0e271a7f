// The frame of a part, and its surfaces made to agree exactly.
#include "products/feature/find/part.h"

#include "recognise/intent/round.h"

// The model's own dimensions were rounded with their relations kept. This removes only the noise that is left, which
// is less than this share of `near`, and than this share of the size.
static const double NOISE_OF_NEAR = 0.25, NOISE_OF_SIZE = 2e-7;
static const double FINEST_STEP = 0.005;   // millimetres
static const double ANGLE_NOISE = 1e-6;    // radians
static const double SAME_DIRECTION = 1e-3; // radians: enough to vote for the main direction
static const double SQUARE_IN_FILE = 1e-5; // radians

double round_length(const Part *part, double length) {
    const double reach = lesser(NOISE_OF_NEAR * part->near, NOISE_OF_SIZE * part->size);
    const RoundValues values = round_lengths(length, reach, FINEST_STEP);
    return values.count ? values.at[0] : length;
}

double round_degrees(double radians) {
    const RoundValues values = round_angles(radians, ANGLE_NOISE);
    return (values.count ? values.at[0] : radians) / DEGREE;
}

static bool points_along(const Face *face, Vec3 direction) {
    return surface_has_direction(&face->surface) && norm(cross(face->surface.frame.z, direction)) < SAME_DIRECTION;
}

// The direction of the most area, among those square to another. Zero if there is none.
static Vec3 main_direction(const Shell *shell, Vec3 square_to) {
    enum { MOST_VOTERS = 500 };
    Vec3 best = {0, 0, 0};
    double most = 0;
    for (int f = 0; f < min_int(shell->faces.count, MOST_VOTERS); f++) {
        const Face *face = &shell->faces.at[f];
        if (!surface_has_direction(&face->surface) || fabs(dot(face->surface.frame.z, square_to)) > SAME_DIRECTION)
            continue;
        double area = face->area; // counted twice, as a large face gives its direction best
        EACH (other, shell->faces) area += points_along(other, face->surface.frame.z) ? other->area : 0;
        if (area > most) best = face->surface.frame.z;
        most = greater(most, area);
    }
    return best;
}

// The lowest plane across a direction. But the sides of a round part are not its lowest place, and then it is the
// largest axis.
static double datum(const Shell *shell, Vec3 direction, double size, double near) {
    double lowest = INFINITY, end = INFINITY, axis = 0, most = 0;
    EACH (face, shell->faces) {
        const Surface *surface = &face->surface;
        const double offset = dot(surface->frame.origin, direction);
        if (surface->kind == SURFACE_PLANE && points_along(face, direction) && offset < lowest) lowest = offset;
        const bool across = surface->kind == SURFACE_SPHERE ||
                            (surface_has_axis(surface) && fabs(dot(surface->frame.z, direction)) < SAME_DIRECTION);
        if (!across || face->area <= most || surface->radius > size / 2) continue;
        axis = offset;
        most = face->area;
    }
    EACH (edge, shell->edges)
        for (int i = 0, steps = edge->degenerate ? -1 : edge_steps(edge); i <= steps; i++)
            end = lesser(end, dot(curve_point(&edge->curve, edge_parameter(edge, (double)i / steps)), direction));
    return isfinite(lowest) && (lowest < end + 2 * near || most == 0) ? lowest : axis;
}

static bool is_square(Vec3 d, double slack) { return fabs(d.x * d.y) + fabs(d.y * d.z) + fabs(d.z * d.x) < slack; }

Frame natural_frame(const Model *model, Scale scale, double near) {
    const Shell *shell = model->shells.at;
    const double slack = clamp(near / scale.size, 0, SQUARE_IN_FILE);
    const Vec3 z = main_direction(shell, vec3(0, 0, 0)), x = main_direction(shell, z);
    Frame frame = WORLD;
    if (!is_square(z, slack) || !is_square(x, slack)) {
        frame = sketch_frame(WORLD.origin, z);
        if (norm(x) > 0) frame = frame_with(WORLD.origin, frame.z, x);
    }
    const Part rounder = {.size = scale.size, .near = near};
    frame.origin = frame_point(&frame, vec3(round_length(&rounder, datum(shell, frame.x, scale.size, near)),
                                            round_length(&rounder, datum(shell, frame.y, scale.size, near)),
                                            round_length(&rounder, datum(shell, frame.z, scale.size, near))));
    return frame;
}

typedef struct {
    Arena *arena;
    const Part *part;
    Places directions;
    LIST(Surface) done;
} Squarer;

static void settle_direction(Squarer *squarer, PartFace *face) {
    Surface *surface = &face->surface;
    Frame *frame = &surface->frame;
    // Turning it about a point near the face moves the face least.
    const double height = dot(sub(face->centre, frame->origin), frame->z);
    if (surface->kind == SURFACE_PLANE) frame->origin = surface_project(surface, face->centre);
    if (surface->kind == SURFACE_CYLINDER || surface->kind == SURFACE_CONE)
        frame->origin = add_scaled(frame->origin, frame->z, height);
    if (surface->kind == SURFACE_CONE) surface->radius += height * tan(surface->angle);
    EACH (known, squarer->directions) {
        if (!runs_along(squarer->part, face, frame->z, *known)) continue;
        *frame = frame_about(frame->origin, scale(*known, dot(*known, frame->z) < 0 ? -1 : 1));
        return;
    }
    // A direction that is square to a coordinate axis stays so.
    Vec3 z = frame->z;
    for (int axis = 0; axis < 3; axis++) {
        const Vec3 square = unit(reject(z, squarer->directions.at[axis]));
        if (norm(square) > 0 && runs_along(squarer->part, face, z, square)) z = square;
    }
    *frame = frame_about(frame->origin, z);
    PUSH(squarer->arena, squarer->directions, z);
}

static void settle_place(Squarer *squarer, PartFace *face) {
    Surface *surface = &face->surface;
    const Frame axes = frame_about(WORLD.origin, surface->kind == SURFACE_SPHERE ? WORLD.z : surface->frame.z);
    const Part *part = squarer->part;
    const double near = part->near;
    Vec3 at = frame_local(&axes, surface->frame.origin);
    at = vec3(round_length(part, at.x), round_length(part, at.y), round_length(part, at.z));
    if (surface->kind != SURFACE_CONE) surface->radius = round_length(part, surface->radius);
    surface->tube = round_length(part, surface->tube);
    for (int i = squarer->done.count - 1; i >= 0; i--) {
        const Surface *other = &squarer->done.at[i];
        if (other->kind == SURFACE_SPHERE || norm(cross(other->frame.z, axes.z)) > 0) continue;
        const Vec3 there = frame_local(&axes, other->frame.origin);
        if (other->kind == SURFACE_PLANE && surface->kind == SURFACE_PLANE && fabs(there.z - at.z) < near)
            at.z = there.z;
        if (other->kind == SURFACE_PLANE || surface->kind == SURFACE_PLANE) continue;
        if (hypot(there.x - at.x, there.y - at.y) < near) at = vec3(there.x, there.y, at.z);
        if (surface->kind == SURFACE_CYLINDER && other->kind == SURFACE_CYLINDER &&
            fabs(other->radius - surface->radius) < near)
            surface->radius = other->radius;
    }
    surface->frame.origin = frame_point(&axes, at);
    PUSH(squarer->arena, squarer->done, *surface);
}

void square_up(Arena *arena, Part *part) {
    Squarer squarer = {.arena = arena, .part = part};
    PUSH(arena, squarer.directions, WORLD.z);
    PUSH(arena, squarer.directions, WORLD.x);
    PUSH(arena, squarer.directions, WORLD.y);
    Ranked *order = NEW(arena, Ranked, part->faces.count);
    for (int f = 0; f < part->faces.count; f++) order[f] = (Ranked){-part->faces.at[f].face->area, f};
    sort_ranked(order, part->faces.count);
    for (int i = 0; i < part->faces.count; i++) {
        PartFace *face = &part->faces.at[order[i].index];
        if (surface_is_freeform(&face->surface)) continue;
        if (surface_has_direction(&face->surface)) settle_direction(&squarer, face);
        settle_place(&squarer, face);
    }
}
