#include "products/feature/find/shells.h"

// Walls that are thicker than this share of the depth are a block with a pocket in it.
static const double THICKEST = 0.5;

static const Contour *only_outline(const Feature *feature) {
    const Sketch *sketch = &feature->sketch;
    const bool plain = feature->kind == FEATURE_EXTRUDE && feature->size[SIZE_DRAFT] == 0;
    return plain && sketch->profiles.count == 1 && sketch->profiles.at->count == 1 ? sketch->profiles.at->at : NULL;
}

// The middle of each side.
static Places middles_of(Arena *arena, const Contour *outline) {
    Places middles = {0};
    EACH (segment, *outline) {
        const Vec3 *at = segment->points.at;
        if (segment->kind == SEGMENT_CIRCLE) PUSH(arena, middles, add_scaled(at[0], WORLD.x, segment->width / 2));
        if (segment->kind == SEGMENT_CIRCLE) PUSH(arena, middles, add_scaled(at[0], WORLD.y, segment->width / 2));
        for (int k = 0; k < 4 && segment->kind == SEGMENT_RECTANGLE; k++)
            PUSH(arena, middles, mix(rectangle_corner(segment, k), rectangle_corner(segment, k + 1), 0.5));
        if (!stands_alone(segment)) PUSH(arena, middles, mix(at[0], at[1], segment->kind == SEGMENT_LINE ? 0.5 : 1));
    }
    return middles;
}

// From a point of the sketch to the nearest line or circle that the outline follows, if that is about `expected`.
static bool has_side_at(const Contour *outline, Vec3 point, double expected, double near) {
    EACH (segment, *outline) {
        const Vec3 offset = sub(point, segment->points.at[0]);
        double away = fabs(cross(unit(sub(segment_end(segment), segment->points.at[0])), offset).z);
        if (segment->kind == SEGMENT_ARC) away = fabs(distance(point, segment->centre) - segment->radius);
        if (segment->kind == SEGMENT_CIRCLE) away = segment->width / 2 - norm(offset);
        if (segment->kind == SEGMENT_RECTANGLE)
            away = lesser(segment->width / 2 - fabs(offset.x), segment->height / 2 - fabs(offset.y));
        if (fabs(away - expected) < near) return true;
    }
    return false;
}

static bool as_shell(Run *run, const Part *part, const Feature *base, const Feature *pocket, Feature *shell) {
    const Frame *plane = &base->sketch.plane, *mouth = &pocket->sketch.plane;
    if (!only_outline(pocket) || pocket->operation != OPERATION_CUT || norm(cross(plane->z, mouth->z)) > 0)
        return false;
    const double height = base->size[SIZE_DEPTH], level = frame_local(plane, mouth->origin).z;
    const double thickness = round_length(part, height - pocket->size[SIZE_DEPTH]);
    if (fabs(level - (dot(plane->z, mouth->z) < 0 ? height : 0)) > part->near || thickness < part->near ||
        thickness > THICKEST * height)
        return false;
    const Places middles = middles_of(run->arena, only_outline(pocket));
    EACH (middle, middles) {
        const Vec3 local = frame_local(plane, frame_point(mouth, *middle));
        if (!has_side_at(only_outline(base), vec3(local.x, local.y, 0), thickness, part->near)) return false;
    }
    *shell = (Feature){.kind = FEATURE_SHELL, .size[SIZE_THICKNESS] = thickness};
    PUSH(run->arena, shell->places, frame_point(mouth, mean_of(middles)));
    return true;
}

Features with_shell(Run *run, const Part *part, Features features) {
    Feature shell;
    int pocket = only_outline(features.at) ? 1 : features.count;
    while (pocket < features.count && !as_shell(run, part, features.at, &features.at[pocket], &shell)) pocket++;
    if (pocket == features.count) return features;
    Features hollow = {COPY(run->arena, features.at, features.count), features.count, features.count};
    for (int f = pocket; f > 1; f--) hollow.at[f] = hollow.at[f - 1];
    hollow.at[1] = shell;
    return hollow;
}
