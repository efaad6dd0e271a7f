#include "products/feature/parameterise/stations.h"

// A gap counts this much where a curved face spans it, or where it runs along a slanted sketch: those should not
// stretch.
static const double RIGID = 0.1;
// A distance in space counts this much, beside a gap along a direction.
static const double REMOTENESS = 0.5;
// A station may be anchored to those that follow it, at so many places, as long as there are not more pairs than this.
enum { MOST_PAIRS = 100000, MOST_LEVELS = 16 };
// A round follows one on its axis if the wall between them is thinner than this share of its radius.
static const double THIN = 0.25;
// The box of the triangles is within this many sags of the part's.
static const double BOX_SAGS = 2;

// By how well it serves as the end of the part.
typedef enum { STATION_FLAT, STATION_RIM, STATION_CORNER, STATION_CENTRE, STATION_LOOSE } StationKind;

typedef struct {
    StationKind kind;
    Form form;
    const Datum *datum; // NULL for the origin and the middle
} Station;

typedef LIST(Station) Stations;

static bool has_axis_along(const Skeleton *skeleton, const Datum *datum, Vec3 direction) {
    const Frame *plane = &skeleton->history->features.at[datum->feature].sketch.plane;
    const Vec3 axes[] = {plane->x, plane->y, plane->z};
    for (int i = 0; i < 3; i++)
        if (norm(axes[i]) > 0 && are_parallel(axes[i], direction)) return true;
    return false;
}

static Stations stations_along(const Skeleton *skeleton, Vec3 direction) {
    Arena *arena = skeleton->arena;
    const bool principal = is_principal(direction);
    Stations stations = {0};
    EACH (datum, skeleton->datums) {
        if (datum->slides) continue;
        const bool flat = datum->kind == DATUM_FLAT;
        const bool placed =
            flat ? are_parallel(datum->direction, direction)
                 : are_square(datum->direction, direction) &&
                       (principal || datum->kind == DATUM_ROUND || has_axis_along(skeleton, datum, direction));
        // A feature that lies askew has no place along an axis, but it must hang on something.
        if (!placed && (flat || !principal || is_principal(datum->direction))) continue;
        const StationKind kind = !placed ? STATION_LOOSE
                                 : flat  ? STATION_FLAT
                                         : (datum->kind == DATUM_ROUND ? STATION_CENTRE : STATION_CORNER);
        PUSH(arena, stations, (Station){kind, spot_along(arena, datum->at, direction), datum});
    }
    return stations;
}

static Extent extent_of(const Skeleton *skeleton, Stations stations, int axis) {
    const Box box = box_of_parts(skeleton->parts);
    const Range range = {component(box.low, axis), component(box.high, axis)};
    const double slack = BOX_SAGS * skeleton->parts.at->tiling->sag + skeleton->near;
    Extent extent = {.found = true, .flat = true};
    for (int end = 0; end < 2; end++) {
        const double sign = 2 * end - 1, bound = end ? range.high : range.low;
        double least = INFINITY;
        EACH (station, stations) {
            const bool rim = station->kind == STATION_CENTRE;
            const Form form =
                rim ? form_plus(skeleton->arena, station->form, station->datum->radius, sign) : station->form;
            const double away = fabs(form.value - bound);
            // Where a blend has taken the very end away, the outermost face will do.
            const double cost = away < slack ? (rim ? STATION_RIM : station->kind) - (station->datum->area > 0) * 0.5
                                : station->datum->area > 0 ? STATION_LOOSE + away
                                                           : INFINITY;
            if (cost < least && station->kind != STATION_LOOSE && away < RIGID * (range.high - range.low)) {
                extent.ends[end] = form;
                least = cost;
            }
        }
        extent.found &= isfinite(least);
        extent.flat &= least <= STATION_FLAT;
    }
    return extent;
}

Extent extent_along(const Skeleton *skeleton, int axis) {
    return extent_of(skeleton, stations_along(skeleton, axis_vector(axis)), axis);
}

static bool shows(const Station *station) { return station->datum->area > 0 || station->datum->polygon; }

static bool are_images(const Station *a, const Station *b, double middle, double near) {
    return a->kind == b->kind && fabs(a->form.value + b->form.value - 2 * middle) < near &&
           fabs(a->datum->radius.value - b->datum->radius.value) < near;
}

void tie_aligned(Skeleton *skeleton) {
    Arena *arena = skeleton->arena;
    for (int axis = 0; axis < 3; axis++) {
        const Stations stations = stations_along(skeleton, axis_vector(axis));
        const Extent extent = extent_of(skeleton, stations, axis);
        const Form both = form_plus(arena, extent.ends[0], extent.ends[1], 1);
        EACH (a, stations) {
            if (a->kind == STATION_LOOSE || !shows(a)) continue;
            const Station *level = NULL, *image = NULL;
            for (const Station *b = a; b < stations.at + stations.count; b++) {
                if (b->kind == STATION_LOOSE || !shows(b)) continue;
                if (!level && b != a && fabs(a->form.value - b->form.value) < skeleton->near) level = b;
                if (!image && extent.found && are_images(a, b, both.value / 2, skeleton->near)) image = b;
            }
            if (level) tie(skeleton, a->form, level->form);
            if (image) tie(skeleton, form_plus(arena, a->form, image->form, 1), both);
        }
    }
}

// The distance between two places, or a size alone.
typedef struct {
    const Form *to, *from; // the second may be NULL
} Anchor;

// Those that may be held, the cheapest first.
typedef struct {
    LIST(Anchor) all;
    Ranking costs;
} Anchors;

static void offer(Arena *arena, Anchors *anchors, Anchor anchor, double cost) {
    PUSH(arena, anchors->costs, (Ranked){cost, anchors->all.count});
    PUSH(arena, anchors->all, anchor);
}

static void tie_anchors(Skeleton *skeleton, Anchors anchors) {
    sort_ranked(anchors.costs.at, anchors.costs.count);
    EACH (cost, anchors.costs) {
        const Anchor *anchor = &anchors.all.at[cost->index];
        tie(skeleton, *anchor->to, anchor->from ? *anchor->from : fixed(0));
    }
}

static void anchor_radii(Skeleton *skeleton) {
    Arena *arena = skeleton->arena;
    Anchors anchors = {0};
    EACH (bend, skeleton->bends) offer(arena, &anchors, (Anchor){bend, NULL}, 0);
    EACH (a, skeleton->datums) {
        if (a->kind != DATUM_ROUND) continue;
        offer(arena, &anchors, (Anchor){&a->radius, NULL}, a->radius.value * (a->area > 0 || a->polygon ? THIN : 1));
        const bool hole = skeleton->history->features.at[a->feature].kind == FEATURE_HOLE;
        for (const Datum *b = skeleton->datums.at; b < a; b++)
            if (are_coaxial(skeleton, a, b))
                offer(arena, &anchors, (Anchor){&a->radius, &b->radius},
                      hole && a->feature == b->feature ? 0 : fabs(a->radius.value - b->radius.value));
    }
    tie_anchors(skeleton, anchors);
}

static double gap_cost(Stations stations, double from, double to) {
    double covered = 0;
    EACH (station, stations) {
        if (station->kind != STATION_CENTRE || !station->datum || !shows(station)) continue;
        const double centre = station->form.value, radius = station->datum->radius.value;
        covered = greater(covered, lesser(to, centre + radius) - greater(from, centre - radius));
    }
    return to - from - (1 - RIGID) * covered;
}

// Faces are placed from each other, then the holes from those, then what the part does not show, and last what is
// askew.
static int rank_of(const Skeleton *skeleton, const Station *station) {
    if (!station->datum) return 0;
    if (station->kind == STATION_LOOSE) return 3;
    if (!shows(station) || station->kind == STATION_RIM) return 2;
    const Features *features = &skeleton->history->features;
    return original_of(features, &features->at[station->datum->feature])->kind == FEATURE_HOLE ||
           (station->kind == STATION_CENTRE && station->datum->concave && is_whole(station->datum));
}

static double anchor_cost(const Skeleton *skeleton, const Station *a, const Station *b, double gap) {
    if (skeleton->monotone && a->kind != STATION_LOOSE && b->kind != STATION_LOOSE) return gap;
    const int rank = max_int(rank_of(skeleton, a), rank_of(skeleton, b));
    if (!a->datum || !b->datum) return gap + 2 * rank * skeleton->size;
    const Box *first = &a->datum->box, *second = &b->datum->box;
    const double apart = box_distance(first, box_nearest(second, box_nearest(first, box_centre(*second))));
    const bool breaks_in = rank == 1 && apart == 0 && a->kind != b->kind; // a hole into a face
    return gap + REMOTENESS * apart + (breaks_in ? 0 : 2 * rank * skeleton->size);
}

static void offer_gaps(Skeleton *skeleton, Stations stations, double weight, Anchors *anchors) {
    Arena *arena = skeleton->arena;
    for (int i = stations.count - 1; i >= 0; i--) // a tool that passes a curved face must go on passing it
        for (int side = -1; side <= 1 && stations.at[i].kind == STATION_CENTRE && stations.at[i].datum; side += 2) {
            const Station centre = stations.at[i];
            if (shows(&centre))
                PUSH(arena, stations,
                     (Station){STATION_RIM, form_plus(arena, centre.form, centre.datum->radius, side), centre.datum});
        }
    Ranking order = {0};
    EACH (station, stations) PUSH(arena, order, (Ranked){station->form.value, order.count});
    sort_ranked(order.at, order.count);
    const int neighbours = 2 + MOST_PAIRS / (order.count + 1);
    for (int i = 0; i < order.count; i++) {
        const Station *a = &stations.at[order.at[i].index];
        double gap = 0;
        for (int k = i + 1, levels = 0; k < order.count && k < i + neighbours && levels <= MOST_LEVELS; k++) {
            const Station *b = &stations.at[order.at[k].index];
            if (order.at[k].key - order.at[k - 1].key > skeleton->near) {
                gap += gap_cost(stations, order.at[k - 1].key, order.at[k].key);
                levels++;
            }
            offer(arena, anchors, (Anchor){&b->form, &a->form}, anchor_cost(skeleton, a, b, weight * gap));
        }
    }
}

void anchor_rest(Skeleton *skeleton) {
    Arena *arena = skeleton->arena;
    anchor_radii(skeleton);
    Anchors anchors = {0};
    for (int axis = 0; axis < 3; axis++) {
        Stations stations = stations_along(skeleton, axis_vector(axis));
        const Extent extent = extent_of(skeleton, stations, axis);
        PUSH(arena, stations, (Station){STATION_CENTRE, fixed(0), NULL});
        for (int end = 0; end < 2 && extent.found; end++)
            PUSH(arena, stations, (Station){STATION_RIM, extent.ends[end], NULL});
        offer_gaps(skeleton, stations, 1, &anchors);
    }
    Places slanted = {0};
    EACH (feature, skeleton->history->features) {
        const Frame *plane = &feature->sketch.plane;
        const Vec3 axes[] = {plane->x, plane->y, plane->z};
        for (int i = 0; i < 3; i++) {
            bool known = is_principal(axes[i]);
            EACH (other, slanted) known |= are_parallel(*other, axes[i]);
            if (!known) PUSH(arena, slanted, axes[i]);
        }
        const SizeKind own[] = {SIZE_DEPTH, SIZE_BORE_DEPTH};
        for (int s = 0; s < 2 && feature->kind == FEATURE_HOLE; s++)
            hold(skeleton, form_of(skeleton, &feature->size[own[s]]));
    }
    EACH (direction, slanted) offer_gaps(skeleton, stations_along(skeleton, *direction), RIGID, &anchors);
    tie_anchors(skeleton, anchors);
}
