#include "products/feature/find/repeats.h"

#include "base/algebra.h"
#include "model/move.h"

enum { FEWEST_COPIES = 3, MOST_COPIES = 400 };

// Something that may repeat: all the points that define it, in the sketch.
typedef struct {
    Places points;
    Vec3 centre;
    double widths; // of its circles, which their centres do not show
} Item;

typedef LIST(Item) Items;

static Items items_of(Arena *arena, const Feature *feature) {
    Items items = {0};
    if (feature->kind == FEATURE_HOLE)
        EACH (place, feature->places) PUSH(arena, items, (Item){.points = {place, 1, 1}, .centre = *place});
    if (feature->kind != FEATURE_EXTRUDE) return items;
    EACH (profile, feature->sketch.profiles) {
        Item item = {0};
        EACH (contour, *profile)
            EACH (segment, *contour) {
                for (int i = !stands_alone(segment); i < segment->points.count; i++)
                    PUSH(arena, item.points, segment->points.at[i]);
                if (segment->kind == SEGMENT_CIRCLE) item.widths += segment->width;
                if (segment->kind != SEGMENT_RECTANGLE) continue;
                item.points.count--;
                for (int corner = 0; corner < 4; corner++) PUSH(arena, item.points, rectangle_corner(segment, corner));
            }
        item.centre = mean_of(item.points);
        PUSH(arena, items, item);
    }
    return items;
}

static bool moves_onto(const Item *from, const Frame *motion, const Item *to, double near) {
    if (from->points.count != to->points.count || fabs(from->widths - to->widths) > near) return false;
    if (distance(frame_point(motion, from->centre), to->centre) > near) return false;
    EACH (point, from->points) {
        double least = INFINITY;
        EACH (other, to->points) least = lesser(least, distance(frame_point(motion, *point), *other));
        if (least > near) return false;
    }
    return true;
}

// Whether the pattern, given in the sketch, makes all the other items from the first.
static bool makes_all(Arena *arena, const Feature *pattern, Items items, int first, double near) {
    const Placements copies = pattern_placements(arena, pattern);
    if (copies.count + 1 != items.count) return false;
    bool *made = NEW(arena, bool, items.count);
    made[first] = true;
    EACH (copy, copies) {
        int i = 0;
        while (i < items.count && (made[i] || !moves_onto(&items.at[first], copy, &items.at[i], near))) i++;
        if (i == items.count) return false;
        made[i] = true;
    }
    return true;
}

// The step to the nearest item that lies off a line through the first, or anywhere if `along` is zero.
static Vec3 nearest_step(Items items, int first, Vec3 along, double near) {
    Vec3 best = {0, 0, 0};
    EACH (item, items) {
        const Vec3 step = sub(item->centre, items.at[first].centre);
        if (norm(reject(step, along)) > near && (norm(best) == 0 || norm(step) < norm(best) - near)) best = step;
    }
    return best;
}

static bool as_grid(Arena *arena, const Part *part, Items items, int first, Feature *pattern) {
    const Vec3 start = items.at[first].centre;
    Vec3 step = nearest_step(items, first, WORLD.origin, part->near),
         row = nearest_step(items, first, unit(step), part->near);
    if (norm(step) == 0) return false;
    if (cross(step, row).z < 0) {
        const Vec3 other = step;
        step = row;
        row = other;
    }
    int count = 0;
    EACH (item, items) count += norm(reject(sub(item->centre, start), unit(step))) <= part->near;
    const int rows = items.count / max_int(count, 1);
    *pattern = (Feature){.kind = FEATURE_PATTERN, .sketch.plane = frame_with(start, WORLD.z, step)};
    pattern->size[SIZE_COUNT] = count;
    pattern->size[SIZE_SPACING] = round_length(part, norm(step));
    pattern->size[SIZE_ROWS] = rows > 1 ? rows : 0;
    pattern->size[SIZE_ROW_SPACING] = round_length(part, norm(row));
    return makes_all(arena, pattern, items, first, part->near);
}

static bool as_circle(Arena *arena, const Part *part, Items items, int first, Feature *pattern) {
    Vec2 *centres = NEW(arena, Vec2, items.count), middle;
    for (int i = 0; i < items.count; i++) centres[i] = (Vec2){items.at[i].centre.x, items.at[i].centre.y};
    double radius;
    if (!fit_circle(centres, items.count, &middle, &radius) || radius > part->size) return false;
    const Vec3 origin = {round_length(part, middle.u), round_length(part, middle.v), 0};
    const double chord = norm(nearest_step(items, first, WORLD.origin, part->near));
    *pattern = (Feature){.kind = FEATURE_PATTERN, .sketch.plane = frame_about(origin, WORLD.z)};
    pattern->size[SIZE_COUNT] = items.count;
    pattern->size[SIZE_ANGLE] = 360.0 / items.count;
    if (makes_all(arena, pattern, items, first, part->near)) return true;
    pattern->size[SIZE_ANGLE] = round_degrees(2 * asin(lesser(1, chord / radius / 2)));
    // Any three points lie on a circle.
    return items.count > FEWEST_COPIES && is_circular(pattern) && makes_all(arena, pattern, items, first, part->near);
}

// Leaves the feature one item.
static bool split_off_pattern(Arena *scratch, const Part *part, Feature *feature, Feature *pattern) {
    const Items items = items_of(scratch, feature);
    for (int first = 0; items.count >= FEWEST_COPIES && items.count <= MOST_COPIES && first < items.count; first++) {
        const ArenaMark mark = arena_mark(scratch);
        Feature circle;
        const bool grid = as_grid(scratch, part, items, first, pattern),
                   round = as_circle(scratch, part, items, first, &circle);
        const bool found = grid || round;
        // Four items are both, and a grid that lies askew was drawn as a circle.
        if (round && (!grid || fabs(pattern->sketch.plane.x.x * pattern->sketch.plane.x.y) > sin(TANGENT_ANGLE)))
            *pattern = circle;
        arena_rewind(scratch, mark);
        if (!found) continue;
        pattern->sketch.plane = frame_moved(&pattern->sketch.plane, &feature->sketch.plane);
        if (feature->kind == FEATURE_HOLE) {
            feature->places = (Places){feature->places.at + first, 1, 1};
        } else {
            feature->sketch.profiles.at += first;
            feature->sketch.profiles.count = feature->sketch.profiles.capacity = 1;
        }
        return true;
    }
    return false;
}

Features with_patterns(Run *run, const Part *part, Features features, int most) {
    const ArenaMark mark = arena_mark(run->scratch);
    Features longer = {0};
    int spare = most - features.count;
    int *place = NEW(run->scratch, int, features.count);
    bool *mirrored = NEW(run->scratch, bool, features.count); // a mirror would miss the copies
    EACH (feature, features)
        EACH (source, feature->sources) mirrored[*source] = true;
    for (int f = 0; f < features.count; f++) {
        Feature feature = features.at[f], pattern;
        feature.sources = (Ints){0};
        EACH (source, features.at[f].sources) PUSH(run->arena, feature.sources, place[*source]);
        const bool repeats = spare > 0 && !mirrored[f] && split_off_pattern(run->scratch, part, &feature, &pattern);
        place[f] = longer.count;
        PUSH(run->arena, longer, feature);
        if (!repeats) continue;
        PUSH(run->arena, pattern.sources, place[f]);
        PUSH(run->arena, longer, pattern);
        spare--;
    }
    arena_rewind(run->scratch, mark);
    return longer;
}
