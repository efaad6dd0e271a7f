#include "products/feature/parameterise/outlines.h"

// Segments that meet at less are tangent.
static const double SMOOTH_ANGLE = 0.2 * DEGREE;
// A line at a multiple of this was drawn at that angle. Any other may only join two points.
static const double USUAL_ANGLE = 5 * DEGREE;
enum { FEWEST_POLYGON_SIDES = 5 };

static Spot free_point(Skeleton *skeleton, Vec3 at) {
    return (Spot){{unknown(skeleton, at.x), unknown(skeleton, at.y), fixed(0)}};
}

static void tie_spots(Skeleton *skeleton, Spot a, Spot b) {
    for (int i = 0; i < 2; i++) tie(skeleton, a.at[i], b.at[i]);
}

static Side line_side(Skeleton *skeleton, Spot from, Spot to) {
    const Vec3 normal = cross(WORLD.z, unit(sub(spot_value(to), spot_value(from))));
    Side side = {.carrier = {.at = to, .normal = normal}, .to = to, .box = box_empty(), .kind = SEGMENT_LINE};
    side.lean = spot_gap(skeleton->arena, from, to, normal);
    box_include(&side.box, spot_value(from));
    box_include(&side.box, spot_value(to));
    return side;
}

static Sides shape_sides(Skeleton *skeleton, int feature, Segment *shape) {
    Arena *arena = skeleton->arena;
    const Vec3 middle = shape->points.at[0];
    const Spot centre = free_point(skeleton, middle);
    const Form width = bind_number(skeleton, feature, &shape->width, unknown(skeleton, shape->width));
    bind_point(skeleton, feature, shape->points.at, centre);
    Sides all = {0};
    if (shape->kind == SEGMENT_CIRCLE) {
        const Carrier circle = {true, centre, .radius = form_times(arena, width, 0.5)};
        const Vec3 out = vec3(shape->width / 2, shape->width / 2, 0);
        PUSH(arena, all.sides, (Side){circle, .box = {sub(middle, out), add(middle, out)}, .kind = SEGMENT_CIRCLE});
        return all;
    }
    const Form height = bind_number(skeleton, feature, &shape->height, unknown(skeleton, shape->height));
    Spot corners[4];
    for (int k = 0; k < 4; k++) {
        const Vec3 out = sub(rectangle_corner(shape, k), middle);
        corners[k] = spot_plus(arena, spot_plus(arena, centre, vec3(out.x / shape->width, 0, 0), width),
                               vec3(0, out.y / shape->height, 0), height);
    }
    for (int k = 0; k < 4; k++) PUSH(arena, all.sides, line_side(skeleton, corners[(k + 3) % 4], corners[k]));
    return all;
}

// The point of a circle that stays at the angle of this one.
static Spot on_circle(Arena *arena, const Carrier *circle, Vec3 point) {
    return spot_plus(arena, circle->at, scale(sub(point, spot_value(circle->at)), 1 / circle->radius.value),
                     circle->radius);
}

static Side arc_side(Skeleton *skeleton, int feature, Segment *arc, Spot to) {
    const Carrier circle = {true, free_point(skeleton, arc->centre), .radius = unknown(skeleton, arc->radius)};
    bind_point(skeleton, feature, &arc->centre, circle.at);
    bind_number(skeleton, feature, &arc->radius, circle.radius);
    bind_point(skeleton, feature, &arc->points.at[1], on_circle(skeleton->arena, &circle, arc->points.at[1]));
    Side side = {circle, .to = to, .box = box_empty(), .kind = SEGMENT_ARC};
    const Vec3 *at = arc->points.at;
    for (int k = 0; k < 3; k++) box_include(&side.box, at[k]);
    for (int k = 0; k < 4; k++) {
        const Vec3 quarter = add_scaled(arc->centre, axis_vector(k % 2), k < 2 ? arc->radius : -arc->radius);
        if (is_anticlockwise((Vec3[]){at[0], quarter, at[2]}) == is_anticlockwise(at)) box_include(&side.box, quarter);
    }
    return side;
}

static void join(Skeleton *skeleton, int feature, Segment *before, const Segment *after, Side *first,
                 const Side *second) {
    const Side *const pair[] = {first, second};
    const Vec3 point = segment_end(before);
    const bool smooth = norm(cross(segment_heading(before, 1), segment_heading(after, 0))) < SMOOTH_ANGLE;
    if (before->kind == SEGMENT_SPLINE || after->kind == SEGMENT_SPLINE)
        tie_spots(skeleton, first->to, spot_fixed(point));
    else
        first->slides = !smooth && (first->carrier.round || second->carrier.round);
    for (int s = 0; s < 2; s++) {
        const Carrier *carrier = &pair[s]->carrier;
        if (pair[!s]->kind != SEGMENT_LINE) hold(skeleton, pair[s]->lean);
        if (!carrier->round) continue;
        const Spot own = on_circle(skeleton->arena, carrier, point);
        if (first->slides)
            hold(skeleton, spot_gap(skeleton->arena, own, first->to, unit(sub(point, spot_value(carrier->at)))));
        else
            tie_spots(skeleton, own, first->to);
    }
    if (first->slides)
        PUSH(skeleton->arena, skeleton->crossings,
             (Crossing){last_point(before), feature, first->to, {first->carrier, second->carrier}});
}

static void keep_angles(Skeleton *skeleton, const Sides *all) {
    EACH (side, all->sides) {
        const Vec3 normal = side->carrier.normal;
        bool kept = fabs(remainder(atan2(normal.y, normal.x), USUAL_ANGLE)) < SAME_ANGLE;
        EACH (other, all->sides)
            kept |= other != side && other->kind == SEGMENT_LINE &&
                    (are_parallel(normal, other->carrier.normal) || are_square(normal, other->carrier.normal));
        if (kept) hold(skeleton, side->lean);
    }
}

static void keep_polygon(Skeleton *skeleton, Sides *all) {
    const int count = all->sides.count;
    Places corners = {0};
    EACH (side, all->sides) PUSH(skeleton->arena, corners, spot_value(side->to));
    const Vec3 centre = mean_of(corners);
    const double radius = distance(centre, corners.at[0]), inner = radius * cos(PI / count);
    bool regular = count >= FEWEST_POLYGON_SIDES;
    EACH (side, all->sides)
        regular &= side->kind == SEGMENT_LINE &&
                   fabs(distance(centre, spot_value(side->to)) - radius) < skeleton->near &&
                   fabs(fabs(dot(sub(spot_value(side->to), centre), side->carrier.normal)) - inner) < skeleton->near;
    if (!regular) return;
    all->polygon = (Carrier){true, free_point(skeleton, centre), .radius = unknown(skeleton, inner)};
    EACH (side, all->sides)
        tie_spots(skeleton, side->to, on_circle(skeleton->arena, &all->polygon, spot_value(side->to)));
}

Sides sides_of(Skeleton *skeleton, int feature, Contour *contour) {
    if (stands_alone(contour->at)) return shape_sides(skeleton, feature, contour->at);
    const int count = contour->count;
    Spot *ends = NEW(skeleton->arena, Spot, count);
    for (int i = 0; i < count; i++) {
        ends[i] = free_point(skeleton, segment_end(&contour->at[i]));
        bind_point(skeleton, feature, last_point(&contour->at[i]), ends[i]);
    }
    Sides all = {0};
    for (int i = 0; i < count; i++) {
        Segment *segment = &contour->at[i];
        Side side = {.to = ends[i], .box = {segment_end(segment), segment_end(segment)}, .kind = SEGMENT_SPLINE};
        if (segment->kind == SEGMENT_LINE) side = line_side(skeleton, ends[(i + count - 1) % count], ends[i]);
        if (segment->kind == SEGMENT_ARC) side = arc_side(skeleton, feature, segment, ends[i]);
        PUSH(skeleton->arena, all.sides, side);
    }
    keep_angles(skeleton, &all);
    for (int i = 0; i < count; i++)
        join(skeleton, feature, &contour->at[i], &contour->at[(i + 1) % count], &all.sides.at[i],
             &all.sides.at[(i + 1) % count]);
    keep_polygon(skeleton, &all);
    return all;
}
