#include "products/feature/parameterise/sizes.h"

#include "products/feature/parameterise/relations.h"
#include "products/feature/parameterise/stations.h"
#include "recognise/intent/round.h"

#include <string.h>

// More parameters than these are no help to a user, and each takes a trial.
enum { MOST_SIZES = 12, MOST_COUNTS = 4 };
// A size that moves its unknowns by more than the inverse of this would tear the part.
static const double LEAST_SLACK = 0.2;
// One that changes by less than this share of an overall size does not change with it.
static const double LEAST_DRIFT = 1e-3;
// A plate is thinner than this share of its width.
static const double PLATE = 0.3;
// As shares of the part's size, a wall is thinner than the first, and a slot narrower than the second.
static const double WALL = 0.12, SLOT = 0.4;
// A bore is wider than this share of the part's size.
static const double BORE = 0.14;
// In a tube whose wall is under this share of its diameter, the wall is the size that counts.
static const double TUBE = 0.1;
// The outside of a round part spans at least this share of it,
static const double ROUND_PART = 0.8;
// and exceeds the box of its triangles by less than one part in so many of its size.
static const double BOX_PARTS = 1000;
// A size that somebody typed is a multiple of so many millimetres, and a bolt circle of the second number.
static const double ROUND_STEP = 0.05, CIRCLE_STEP = 0.5;
// Sizes that differ by less are the same, in millimetres.
static const double SAME_VALUE = 1e-5;
// The value of a parameter has no digits below this, in millimetres.
static const double FINEST_VALUE = 1e-7;

typedef struct {
    Form form;
    double weight;
} Offer;

typedef LIST(Offer) Offers;

typedef struct {
    Skeleton *skeleton;
    Arena *arena;
    Sizes barred, sizes;
    Offers offers;
    Skeleton *guide; // or NULL
} Chooser;

bool is_same_size(const Size *a, const Size *b) {
    return strcmp(a->stem, b->stem) == 0 && fabs(a->value - b->value) < SAME_VALUE && a->count == b->count;
}

static bool is_barred(const Chooser *chooser, const Size *size) {
    EACH (barred, chooser->barred)
        if (is_same_size(barred, size)) return true;
    return false;
}

static bool is_round_number(const Chooser *chooser, double value) {
    return round_lengths(value, chooser->skeleton->near, ROUND_STEP).count;
}

static void offer(Chooser *chooser, Form form, double weight) {
    if (form.value < 0) form = form_times(chooser->arena, form, -1);
    const Terms drift = chooser->guide ? elimination_reduce(&chooser->guide->system, form.change) : (Terms){0};
    EACH (term, drift)
        if (chooser->guide->system.unknowns.at[term->unknown].given && fabs(term->weight) > LEAST_DRIFT) return;
    if (form.value > chooser->skeleton->near) PUSH(chooser->arena, chooser->offers, (Offer){form, weight});
}

// Equal things share one.
static bool take_equals(Chooser *chooser, const char *stem, double value) {
    Skeleton *skeleton = chooser->skeleton;
    const RoundValues round = round_lengths(value, SAME_VALUE, ROUND_STEP / 10);
    Size size = {stem, round.count ? round.at[0] : written_length(value - remainder(value, FINEST_VALUE)),
                 .unknown = -1};
    if (chooser->sizes.count == MOST_SIZES || is_barred(chooser, &size)) return false;
    Form given = {0};
    EACH (offer, chooser->offers) {
        if (fabs(offer->form.value - value) > skeleton->near ||
            elimination_slack(&skeleton->system, offer->form.change) < LEAST_SLACK)
            continue;
        if (!given.change.count) given.change = elimination_unknown(&skeleton->system, true);
        tie(skeleton, offer->form, given);
    }
    if (!given.change.count) return false;
    size.unknown = given.change.at->unknown;
    PUSH(chooser->arena, chooser->sizes, size);
    return true;
}

// Takes the weightiest values among the offers, and forgets those.
static void take(Chooser *chooser, const char *stem, int most) {
    Ranking order = {0};
    EACH (offer, chooser->offers) {
        double weight = 0;
        EACH (other, chooser->offers)
            if (fabs(other->form.value - offer->form.value) < chooser->skeleton->near) weight += other->weight;
        PUSH(chooser->arena, order, (Ranked){-weight, order.count});
    }
    sort_ranked(order.at, order.count);
    for (int i = 0; i < order.count && most; i++)
        most -= take_equals(chooser, stem, chooser->offers.at[order.at[i].index].form.value);
    chooser->offers.count = 0;
}

// A lesser size is worth a name only if somebody typed it.
static void offer_typed(Chooser *chooser, Form form, double weight) {
    if (is_round_number(chooser, fabs(form.value))) offer(chooser, form, weight);
}

static Form diameter_of(const Chooser *chooser, const Datum *round) {
    return form_times(chooser->arena, round->radius, 2);
}

// The round or the polygon that is the outside of the part, or NULL.
static const Datum *outside_of(const Skeleton *skeleton, const double spans[3]) {
    const Datum *best = NULL;
    EACH (datum, skeleton->datums) {
        const bool turned = skeleton->history->features.at[datum->feature].kind == FEATURE_REVOLVE;
        bool fits = datum->kind == DATUM_ROUND && is_principal(datum->direction) &&
                    (datum->polygon || (datum->area > 0 ? !datum->concave && is_whole(datum) : turned));
        for (int axis = 0; axis < 3; axis++)
            fits &= fabs(component(datum->direction, axis)) > 0.5 ||
                    (2 * datum->radius.value > ROUND_PART * spans[axis] &&
                     2 * datum->radius.value < spans[axis] + skeleton->size / BOX_PARTS);
        if (fits && (!best || datum->radius.value > best->radius.value)) best = datum;
    }
    return best;
}

static void take_overall(Chooser *chooser) {
    Skeleton *skeleton = chooser->skeleton;
    const Box box = box_of_parts(skeleton->parts);
    const Vec3 diagonal = sub(box.high, box.low);
    const double spans[] = {diagonal.x, diagonal.y, diagonal.z};
    Ranked order[] = {{-spans[0], 0}, {-spans[1], 1}, {-spans[2], 2}};
    sort_ranked(order, 3);
    const bool plate = order[2].key > PLATE * order[1].key;
    const Datum *outside = outside_of(skeleton, spans);
    if (outside) offer(chooser, diameter_of(chooser, outside), 1);
    take(chooser, outside && outside->polygon ? "across_flats" : "diameter", 1);
    const char *names[] = {"length", "width", plate ? "thickness" : "height"};
    for (int i = 0, named = 0; i < 3; i++) {
        const int axis = order[i].index;
        const char *name = axis == (plate ? order[2].index : 2) ? names[2] : names[named++ % 2];
        if (outside && fabs(component(outside->direction, axis)) < 0.5) continue;
        const Extent extent = extent_along(skeleton, axis);
        if (extent.found)
            (extent.flat ? offer : offer_typed)(chooser, form_plus(chooser->arena, extent.ends[1], extent.ends[0], -1),
                                                1);
        take(chooser, outside ? names[i == 0 ? 0 : 2] : name, 1);
    }
}

// Its radius, or its place along a normal.
static bool form_of_face(const Chooser *chooser, const PartFace *face, Vec3 normal, Form *form) {
    const Surface *surface = &face->surface;
    const bool flat = surface->kind == SURFACE_PLANE;
    EACH (datum, chooser->skeleton->datums) {
        if (datum->kind != (flat ? DATUM_FLAT : DATUM_ROUND) || datum->area == 0 ||
            !are_parallel(datum->direction, normal) || box_distance(&datum->box, face->centre) > face->extent / 2)
            continue;
        *form = flat ? spot_along(chooser->arena, datum->at, normal) : datum->radius;
        const double miss = flat
                                ? fabs(form->value - dot(surface->frame.origin, normal))
                                : fabs(form->value - surface->radius) + norm(offset_from(datum, surface->frame.origin));
        if (miss < chooser->skeleton->near) return true;
    }
    return false;
}

typedef enum { WALLS_OF_TUBES, WALLS_SOLID, WALLS_OF_SLOTS } WallChoice;

static void offer_walls(Chooser *chooser, Walls walls, WallChoice choice) {
    EACH (wall, walls) {
        const Surface *surface = &wall->faces[0]->surface;
        Form sides[2];
        if (wall->solid == (choice == WALLS_OF_SLOTS) ||
            !form_of_face(chooser, wall->faces[0], surface->frame.z, sides) ||
            !form_of_face(chooser, wall->faces[1], surface->frame.z, sides + 1))
            continue;
        const Form gap = form_plus(chooser->arena, sides[1], sides[0], -1);
        const double most = choice == WALLS_OF_TUBES ? 2 * TUBE * surface->radius * (surface->kind != SURFACE_PLANE)
                            : choice == WALLS_SOLID  ? WALL * chooser->skeleton->size
                                                     : SLOT * chooser->skeleton->size;
        if (fabs(gap.value) < most) offer_typed(chooser, gap, wall->area);
    }
}

typedef enum { ROUND_NONE, ROUND_BORE, ROUND_HOLE, ROUND_COUNTERBORE, ROUND_BOSS, ROUND_CORNER, ROUND_POLYGON } Role;

static Role role_of(const Skeleton *skeleton, const Datum *round) {
    if (round->polygon) return ROUND_POLYGON;
    if (round->kind != DATUM_ROUND || round->area == 0) return ROUND_NONE;
    const Feature *feature = &skeleton->history->features.at[round->feature];
    const double diameter = 2 * round->radius.value;
    if (round->concave && round->wrap > PI / 2 + TANGENT_ANGLE && diameter > BORE * skeleton->size) {
        bool single = true;
        EACH (other, skeleton->datums)
            single &= other->area == 0 || !other->concave ||
                      fabs(other->radius.value - round->radius.value) > skeleton->near || other->kind != DATUM_ROUND ||
                      are_coaxial(skeleton, round, other);
        if (single && fabs(diameter - feature->size[SIZE_BORE_DIAMETER]) > skeleton->near) return ROUND_BORE;
    }
    if (!is_whole(round)) return ROUND_CORNER;
    if (feature->kind == FEATURE_PATTERN) feature = original_of(&skeleton->history->features, feature);
    if (fabs(diameter - feature->size[SIZE_BORE_DIAMETER]) < skeleton->near) return ROUND_COUNTERBORE;
    return round->concave ? ROUND_HOLE : ROUND_BOSS;
}

static void take_rounds(Chooser *chooser, Role role, const char *stem, int most) {
    EACH (datum, chooser->skeleton->datums)
        if (role_of(chooser->skeleton, datum) == role)
            (role <= ROUND_HOLE ? offer : offer_typed)(
                chooser, role == ROUND_CORNER ? datum->radius : diameter_of(chooser, datum),
                datum->area + datum->polygon);
    take(chooser, stem, most);
}

static bool is_like(const Skeleton *skeleton, const Datum *hole, const Datum *other) {
    return other->kind == DATUM_ROUND && other->area > 0 && other->concave && is_whole(other) &&
           are_parallel(hole->direction, other->direction) &&
           fabs(hole->radius.value - other->radius.value) < skeleton->near;
}

// Equal holes at one distance from an axis keep their angles about it. At the corners of a rectangle they were placed
// by its sides.
static void offer_bolt_circle(Chooser *chooser, const Datum *hole, const Datum *hub) {
    Skeleton *skeleton = chooser->skeleton;
    const Vec3 out = offset_from(hub, spot_value(hole->at));
    const bool pattern = is_circular(&skeleton->history->features.at[hub->feature]) && hub->radius.value == 0;
    if (norm(out) < hole->radius.value ||
        !(pattern || (is_whole(hub) && hub->radius.value > hole->radius.value &&
                      round_lengths(2 * norm(out), skeleton->near, CIRCLE_STEP).count)))
        return;
    int around = 0, slanted = 0;
    EACH (other, skeleton->datums) {
        const Vec3 own = offset_from(hub, spot_value(other->at));
        if (!is_like(skeleton, hole, other) || fabs(norm(own) - norm(out)) > skeleton->near) continue;
        around += distance(own, out) > skeleton->near;
        slanted += !are_parallel(unit(own), unit(out));
    }
    if (!around || (!slanted && is_principal(unit(out)))) return;
    hold(skeleton, spot_gap(chooser->arena, hub->at, hole->at, cross(hub->direction, unit(out))));
    offer(chooser, spot_gap(chooser->arena, hub->at, hole->at, scale(unit(out), 2)), 1);
}

static void take_bolt_circles(Chooser *chooser) {
    const Skeleton *skeleton = chooser->skeleton;
    EACH (hole, skeleton->datums) {
        const int before = chooser->offers.count;
        EACH (hub, skeleton->datums)
            if (chooser->offers.count == before && is_like(skeleton, hole, hole) && hub->kind == DATUM_ROUND &&
                are_parallel(hole->direction, hub->direction))
                offer_bolt_circle(chooser, hole, hub);
    }
    take(chooser, "bolt_circle", 2);
}

// Of equal holes that stand at two places along an axis.
static void offer_hole_spacing(Chooser *chooser, const Datum *hole, Vec3 along) {
    const Skeleton *skeleton = chooser->skeleton;
    const Datum *partner = NULL;
    EACH (other, skeleton->datums) {
        const Vec3 at = spot_value(other->at);
        if (!is_like(skeleton, hole, other) || fabs(dot(sub(at, spot_value(hole->at)), along)) < skeleton->near)
            continue;
        if (partner && fabs(dot(sub(at, spot_value(partner->at)), along)) > skeleton->near) return;
        partner = other;
    }
    if (partner) offer_typed(chooser, spot_gap(chooser->arena, hole->at, partner->at, along), hole->area);
}

static bool repeats_holes(const Features *features, const Feature *pattern) {
    return original_of(features, pattern)->kind == FEATURE_HOLE;
}

static void take_spacings(Chooser *chooser, bool of_holes) {
    const Skeleton *skeleton = chooser->skeleton;
    const Features *features = &skeleton->history->features;
    EACH (feature, *features) {
        if (feature->kind != FEATURE_PATTERN || repeats_holes(features, feature) != of_holes) continue;
        offer(chooser, form_of(skeleton, &feature->size[SIZE_SPACING]), 2 * squared(skeleton->size));
        offer(chooser, form_of(skeleton, &feature->size[SIZE_ROW_SPACING]), squared(skeleton->size));
    }
    EACH (hole, skeleton->datums)
        for (int axis = 0; axis < 3 && of_holes && is_like(skeleton, hole, hole); axis++)
            if (are_square(hole->direction, axis_vector(axis))) offer_hole_spacing(chooser, hole, axis_vector(axis));
    take(chooser, of_holes ? "hole_spacing" : "spacing", 2);
}

// One size of the features of a kind. A rib is a kind of its own, and so is a cut.
static void take_own(Chooser *chooser, Feature like, SizeKind kind, const char *stem, int most) {
    const Features *features = &chooser->skeleton->history->features;
    EACH (feature, *features)
        if (feature->kind == like.kind && feature->rib == like.rib && feature->operation == like.operation &&
            !feature->through && !starts_body(features, feature))
            offer_typed(chooser, form_of(chooser->skeleton, &feature->size[kind]), feature->faces.count);
    take(chooser, stem, most);
}

static void take_counts(Chooser *chooser) {
    const Features *features = &chooser->skeleton->history->features;
    const int most = chooser->sizes.count + MOST_COUNTS;
    EACH (feature, *features)
        for (int rows = 0; rows < 2 && feature->kind == FEATURE_PATTERN; rows++) {
            const double *count = &feature->size[rows ? SIZE_ROWS : SIZE_COUNT];
            const char *stem = rows ? "row" : repeats_holes(features, feature) ? "hole" : "copy";
            const Size size = {stem, *count, .unknown = -1, .count = count, .feature = (int)(feature - features->at)};
            if (*count > 0 && chooser->sizes.count < most && !is_barred(chooser, &size))
                PUSH(chooser->arena, chooser->sizes, size);
        }
}

static void take_lesser(Chooser *chooser, Walls walls) {
    const Feature hole = {.kind = FEATURE_HOLE, .operation = OPERATION_CUT};
    take_own(chooser, (Feature){.kind = FEATURE_SHELL}, SIZE_THICKNESS, "wall", 1);
    offer_walls(chooser, walls, WALLS_OF_TUBES);
    take(chooser, "wall", 1);
    take_rounds(chooser, ROUND_BORE, "bore", 2);
    take_rounds(chooser, ROUND_HOLE, "hole_diameter", 3);
    take_bolt_circles(chooser);
    take_spacings(chooser, true);
    take_spacings(chooser, false);
    offer_walls(chooser, walls, WALLS_SOLID);
    take(chooser, "wall", 1);
    take_own(chooser, (Feature){.kind = FEATURE_EXTRUDE, .rib = true}, SIZE_DEPTH, "rib_thickness", 1);
    take_own(chooser, (Feature){.kind = FEATURE_FILLET}, SIZE_RADIUS, "fillet_radius", 1);
    take_own(chooser, (Feature){.kind = FEATURE_CHAMFER}, SIZE_DISTANCE, "chamfer", 1);
    take_rounds(chooser, ROUND_BOSS, "boss_diameter", 1);
    take_rounds(chooser, ROUND_POLYGON, "across_flats", 1);
    offer_walls(chooser, walls, WALLS_OF_SLOTS);
    take(chooser, "slot_width", 1);
    take_own(chooser, (Feature){.kind = FEATURE_EXTRUDE, .operation = OPERATION_CUT}, SIZE_DEPTH, "pocket_depth", 1);
    take_own(chooser, hole, SIZE_DEPTH, "hole_depth", 1);
    take_rounds(chooser, ROUND_COUNTERBORE, "counterbore_diameter", 1);
    take_own(chooser, hole, SIZE_BORE_DEPTH, "counterbore_depth", 1);
    take_own(chooser, hole, SIZE_SINK_DIAMETER, "countersink_diameter", 1);
    take_rounds(chooser, ROUND_CORNER, "corner_radius", 1);
    take_counts(chooser);
}

Sizes choose_sizes(Skeleton *skeleton, const Walls *walls, Skeleton *guide, Sizes barred) {
    Chooser chooser = {.skeleton = skeleton, .arena = skeleton->arena, .barred = barred};
    tie_touching(skeleton);
    take_overall(&chooser);
    EACH (size, chooser.sizes) size->overall = true;
    tie_aligned(skeleton);
    chooser.guide = guide;
    if (walls) take_lesser(&chooser, *walls);
    anchor_rest(skeleton);
    tie_places(skeleton);
    return chooser.sizes;
}
