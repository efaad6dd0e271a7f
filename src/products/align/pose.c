// Each choice goes to the largest area. Among equals the skin's signature decides, and never the order of the faces or
// the pose that the part came in.
#include "products/align/pose.h"

// A gear has a tie for each tooth. Beyond this much work, in points of the skin, the rest are taken for symmetries.
static const double MOST_WORK = 1e8;
// A direction says where x is only if it is this far from z.
static const double LEAST_SLANT = 5 * DEGREE;

typedef struct {
    Arena *arena;
    Landmarks landmarks;
    const Skin *skin;
    Likeness likeness;
} Part;

static Datums main_directions(const Part *part) {
    Datums all = {0};
    EACH (mark, part->landmarks)
        if (surface_has_direction(mark->surface))
            PUSH(part->arena, all, (Datum){.direction = mark->surface->frame.z, .weight = mark->area});
    if (!all.count) PUSH(part->arena, all, (Datum){.direction = part->skin->axes.vector[0], .weight = 1});
    return heaviest_datums(part->arena, all, false, part->likeness);
}

// The largest planes whose material lies towards `inwards`; or, if `either_side`, also those on the other side.
static Datums main_planes(const Part *part, Vec3 inwards, bool either_side) {
    Datums all = {0};
    EACH (mark, part->landmarks) {
        const Frame *frame = &mark->surface->frame;
        const Vec3 direction = scale(frame->z, mark->reversed ? 1 : -1);
        if (mark->surface->kind != SURFACE_PLANE || !is_along(direction, inwards)) continue;
        const Vec3 point = scale(direction, dot(sub(frame->origin, part->skin->centre), direction));
        if (either_side || dot(direction, inwards) > 0) PUSH(part->arena, all, (Datum){direction, point, mark->area});
    }
    return heaviest_datums(part->arena, all, true, part->likeness);
}

// The largest axes along z, but for the one through `except`, which may be NULL. A sphere has one in any direction.
static Datums main_axes(const Part *part, Vec3 z, const Vec3 *except) {
    Datums all = {0};
    EACH (mark, part->landmarks) {
        const Surface *s = mark->surface;
        if (s->kind != SURFACE_SPHERE && !(surface_has_axis(s) && is_along(s->frame.z, z))) continue;
        const Vec3 point = reject(sub(s->frame.origin, part->skin->centre), z);
        if (!except || distance(point, *except) > part->likeness.length)
            PUSH(part->arena, all, (Datum){z, point, mark->area});
    }
    return heaviest_datums(part->arena, all, false, part->likeness);
}

// From the main axis to the next largest, as to a bolt hole. The weight prefers the farthest.
static Datums spokes(const Part *part, Vec3 z) {
    Datums all = {0};
    const Datums hubs = main_axes(part, z, NULL);
    double nearest = INFINITY;
    EACH (hub, hubs) nearest = lesser(nearest, norm(hub->point));
    EACH (hub, hubs) {
        if (norm(hub->point) > nearest + part->likeness.length) continue;
        const Datums others = main_axes(part, z, &hub->point);
        EACH (other, others) {
            const Vec3 spoke = sub(other->point, hub->point);
            PUSH(part->arena, all, (Datum){.direction = unit(spoke), .weight = norm(spoke)});
        }
    }
    return all;
}

// For a part whose faces all have z for their direction, and one axis.
static bool is_turned(const Part *part) {
    EACH (mark, part->landmarks)
        if (mark->surface->kind == SURFACE_EXTRUSION || mark->surface->kind == SURFACE_SPLINE) return false;
    return true;
}

// The largest side faces y, so that a plate is long in x.
static Datums x_directions(const Part *part, Vec3 z) {
    Datums all = {0};
    EACH (mark, part->landmarks) {
        const Vec3 across = cross(mark->surface->frame.z, z);
        if (surface_has_direction(mark->surface) && norm(across) > LEAST_SLANT)
            PUSH(part->arena, all, (Datum){.direction = unit(across), .weight = mark->area});
    }
    if (!all.count) all = spokes(part, z);
    if (all.count) return heaviest_datums(part->arena, all, false, part->likeness);
    const Vec3 *axes = part->skin->axes.vector;
    const Vec3 longest = axes[fabs(dot(axes[2], z)) < sqrt(0.5) ? 2 : 1];
    // A turned part is the same all round, and its extents would only tell how it was meshed.
    const Vec3 x = is_turned(part) ? frame_about(vec3(0, 0, 0), z).x : unit(reject(longest, z));
    PUSH(part->arena, all, (Datum){.direction = x, .weight = 1});
    return all;
}

typedef LIST(Frame) Frames;

// The part stands on its main plane.
static void add_turns(const Part *part, Vec3 direction, Frames *turns) {
    const Datums planes = main_planes(part, direction, true), sides = x_directions(part, direction);
    for (int sign = -1; sign <= 1; sign += 2) {
        const Vec3 up = scale(direction, sign);
        const Datum *base = NULL;
        EACH (plane, planes)
            if (!base && dot(plane->direction, up) > 0) base = plane;
        if (planes.count && !base) continue;
        EACH (side, sides)
            for (int way = -1; way <= 1; way += 2)
                PUSH(part->arena, *turns,
                     frame_with(part->skin->centre, base ? base->direction : up, scale(side->direction, way)));
    }
}

// Of some that are equally large, the one nearest to the lower corner.
static Vec3 lowest_point(Datums datums, const Frame *frame) {
    const Vec3 oblique = frame_direction(frame, OBLIQUE);
    Vec3 lowest = datums.at[0].point;
    EACH (datum, datums)
        if (dot(datum->point, oblique) < dot(lowest, oblique)) lowest = datum->point;
    return lowest;
}

// From the centre to the largest plane that faces against `axis`, or else to the end of the part.
static Vec3 to_start(const Part *part, const Frame *frame, Vec3 axis) {
    const Datums planes = main_planes(part, axis, false);
    return scale(axis,
                 planes.count ? dot(lowest_point(planes, frame), axis) : -skin_reach(part->skin, scale(axis, -1)));
}

Frame own_frame(Arena *arena, Landmarks landmarks, const Skin *skin, Likeness likeness) {
    const Part part = {arena, landmarks, skin, likeness};
    const double most_turns = MOST_WORK / (skin->points.count + landmarks.count);
    const Datums directions = main_directions(&part);
    Frames turns = {0};
    for (int i = 0; i < directions.count && turns.count < most_turns; i++)
        add_turns(&part, directions.at[i].direction, &turns);
    Frame frame = turns.at[0];
    double least = INFINITY;
    for (int i = 0; i < turns.count && i < most_turns; i++) {
        const double signature = skin_signature(skin, &turns.at[i]);
        if (signature < least) frame = turns.at[i];
        least = lesser(least, signature);
    }
    const Datums axes = main_axes(&part, frame.z, NULL);
    const Vec3 across = axes.count ? lowest_point(axes, &frame)
                                   : add(to_start(&part, &frame, frame.x), to_start(&part, &frame, frame.y));
    frame.origin = add(skin->centre, add(across, to_start(&part, &frame, frame.z)));
    return frame;
}
