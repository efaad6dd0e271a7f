#include "products/feature/find/repeats.h"

// The points in space that define a feature's tool. A circle has the four at its quarters.
static Places defining_points(Arena *arena, const Feature *feature) {
    Places flat = {0}, points = {0};
    EACH (place, feature->places) PUSH(arena, flat, *place);
    EACH (profile, feature->sketch.profiles)
        EACH (contour, *profile)
            EACH (segment, *contour) {
                for (int i = 1; i < segment->points.count; i++) PUSH(arena, flat, segment->points.at[i]);
                for (int k = 0; k < 4 && stands_alone(segment); k++) {
                    const Vec3 out = vec3(cos(k * PI / 2), sin(k * PI / 2), 0);
                    PUSH(arena, flat,
                         segment->kind == SEGMENT_CIRCLE ? add_scaled(segment->points.at[0], out, segment->width / 2)
                                                         : rectangle_corner(segment, k));
                }
            }
    const double depth = feature->size[SIZE_DEPTH] > 0 ? feature->size[SIZE_DEPTH] : 1; // which shows the direction
    EACH (point, flat) {
        const Vec3 other =
            feature->kind == FEATURE_REVOLVE ? vec3(-point->x, point->y, 0) : vec3(point->x, point->y, depth);
        PUSH(arena, points, frame_point(&feature->sketch.plane, *point));
        PUSH(arena, points, frame_point(&feature->sketch.plane, other));
    }
    return points;
}

static bool are_alike(const Feature *a, const Feature *b, double near) {
    const bool whole = a->kind == FEATURE_REVOLVE && a->size[SIZE_ANGLE] == 360;
    bool alike = (whole || a->kind == FEATURE_EXTRUDE || a->kind == FEATURE_HOLE) && a->kind == b->kind &&
                 a->operation == b->operation;
    for (SizeKind s = 0; s < SIZE_KINDS; s++) alike &= fabs(a->size[s] - b->size[s]) < near;
    return alike;
}

// A designer mirrors in a plane of the part's own frame.
static bool find_plane(Arena *scratch, const Part *part, const Feature *source, const Feature *image, Frame *plane) {
    if (!are_alike(source, image, part->near)) return false;
    const Places from = defining_points(scratch, source), to = defining_points(scratch, image);
    const Vec3 step = sub(mean_of(to), mean_of(from));
    const int axis = fabs(step.x) > part->near ? 0 : fabs(step.y) > part->near ? 1 : 2;
    const Vec3 normal = axis_vector(axis);
    const double level = round_length(part, dot(add_scaled(mean_of(from), step, 0.5), normal));
    *plane = frame_about(scale(normal, level), normal);
    if (from.count != to.count || norm(step) < part->near) return false;
    EACH (point, from) {
        const Vec3 mirrored = add_scaled(*point, normal, 2 * (level - dot(*point, normal)));
        double least = INFINITY;
        EACH (other, to) least = lesser(least, distance(mirrored, *other));
        if (least > part->near) return false;
    }
    return true;
}

Features with_mirrors(Run *run, const Part *part, Features features) {
    const ArenaMark mark = arena_mark(run->scratch);
    Features fewer = {0};
    EACH (feature, features) {
        Feature mirror = {.kind = FEATURE_MIRROR};
        const Frame *plane = &mirror.sketch.plane;
        int source = 0;
        while (source < fewer.count &&
               !find_plane(run->scratch, part, &fewer.at[source], feature, &mirror.sketch.plane))
            source++;
        if (source == fewer.count) {
            PUSH(run->arena, fewer, *feature);
            continue;
        }
        const Feature *last = &fewer.at[fewer.count - 1];
        if (last->kind != FEATURE_MIRROR || distance(last->sketch.plane.z, plane->z) > 0 ||
            distance(last->sketch.plane.origin, plane->origin) > part->near)
            PUSH(run->arena, fewer, mirror);
        PUSH(run->arena, fewer.at[fewer.count - 1].sources, source);
    }
    arena_rewind(run->scratch, mark);
    return fewer;
}
