#include "products/feature/parameterise/relations.h"

// Datums whose boxes are this share of the size apart still touch: a blend may lie between.
static const double TOUCH = 0.01;

static void tie_along(Skeleton *skeleton, Spot a, Spot b, Vec3 direction, Form gap) {
    tie(skeleton, spot_gap(skeleton->arena, a, b, direction), gap);
}

// Keeps `point` at a distance from the axis of a round, in the direction that it has now.
static void tie_beside(Skeleton *skeleton, const Datum *round, Spot point, Form away, bool slides) {
    const Vec3 out = unit(offset_from(round, spot_value(point)));
    tie_along(skeleton, round->at, point, out, away);
    if (!slides) tie_along(skeleton, round->at, point, cross(round->direction, out), fixed(0));
}

static void tie_to_flat(Skeleton *skeleton, const Datum *flat, const Datum *other) {
    const Vec3 normal = flat->direction;
    if (other->kind == DATUM_FLAT ? !are_parallel(normal, other->direction) : !are_square(normal, other->direction))
        return;
    const double away = dot(sub(spot_value(other->at), spot_value(flat->at)), normal);
    const bool tangent = other->kind == DATUM_ROUND && fabs(fabs(away) - other->radius.value) < skeleton->near;
    if (!tangent && fabs(away) > skeleton->near) return;
    hold(skeleton, flat->lean);
    hold(skeleton, other->lean);
    tie_along(skeleton, flat->at, other->at, scale(normal, away < 0 ? -1 : 1), tangent ? other->radius : fixed(0));
}

static void tie_to_round(Skeleton *skeleton, const Datum *round, const Datum *other) {
    if (!are_parallel(round->direction, other->direction)) return;
    const double away = norm(offset_from(round, spot_value(other->at)));
    if (away < skeleton->near) {
        const Frame frame = frame_about(WORLD.origin, round->direction);
        tie_along(skeleton, round->at, other->at, frame.x, fixed(0));
        tie_along(skeleton, round->at, other->at, frame.y, fixed(0));
        if (fabs(round->radius.value - other->radius.value) < skeleton->near)
            tie(skeleton, round->radius, other->radius);
        return;
    }
    for (int sign = -1; sign <= 1 && !round->polygon && !other->polygon; sign += 2) {
        const Form reach = form_plus(skeleton->arena, round->radius, other->radius, sign);
        if (fabs(fabs(reach.value) - away) < skeleton->near)
            tie_beside(skeleton, round, other->at, form_times(skeleton->arena, reach, reach.value < 0 ? -1 : 1),
                       other->slides);
    }
}

void tie_touching(Skeleton *skeleton) {
    EACH (a, skeleton->datums) {
        const Box box = box_widened(a->box, TOUCH * skeleton->size);
        EACH (b, skeleton->datums) {
            const bool first = a->kind < b->kind || (a->kind == b->kind && a < b);
            if (!first || a->kind == DATUM_CORNER) continue;
            // Within a sketch, a corner is tied already to the sides that end there.
            if (a->feature == b->feature && b->kind == DATUM_CORNER) continue;
            if (boxes_overlap(&box, &b->box) || are_coaxial(skeleton, a, b))
                (a->kind == DATUM_FLAT ? tie_to_flat : tie_to_round)(skeleton, a, b);
        }
    }
}

// It stays on the surfaces that it lies on, and beyond that goes with the nearest datum along each axis.
static void tie_place(Skeleton *skeleton, int feature, Vec3 *place) {
    const Spot spot = {{unknown(skeleton, place->x), unknown(skeleton, place->y), unknown(skeleton, place->z)}};
    const double near = skeleton->near + PLACE_PRECISION * skeleton->size;
    bind_point(skeleton, feature, place, spot);
    EACH (datum, skeleton->datums) {
        if (datum->feature >= feature || box_distance(&datum->box, *place) > TOUCH * skeleton->size) continue;
        if (datum->kind == DATUM_FLAT && fabs(dot(sub(*place, spot_value(datum->at)), datum->direction)) < near)
            tie_along(skeleton, datum->at, spot, datum->direction, fixed(0));
        if (datum->kind == DATUM_ROUND && fabs(norm(offset_from(datum, *place)) - datum->radius.value) < near)
            tie_beside(skeleton, datum, spot, datum->radius, false);
    }
    for (int axis = 0; axis < 3; axis++) {
        const Vec3 along = axis_vector(axis);
        const Datum *nearest = NULL;
        double least = INFINITY;
        EACH (datum, skeleton->datums) {
            const double away =
                fabs(dot(sub(*place, spot_value(datum->at)), along)) + box_distance(&datum->box, *place);
            if (away >= least || !(datum->kind == DATUM_FLAT ? are_parallel : are_square)(datum->direction, along))
                continue;
            nearest = datum;
            least = away;
        }
        if (nearest) tie_along(skeleton, nearest->at, spot, along, fixed(0));
    }
}

void tie_places(Skeleton *skeleton) {
    const Features *features = &skeleton->history->features;
    EACH (feature, *features)
        for (int p = 0; is_dressing(feature) && p < feature->places.count; p++)
            tie_place(skeleton, (int)(feature - features->at), &feature->places.at[p]);
}
