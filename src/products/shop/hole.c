#include "products/shop/hole.h"

#include "base/text.h"

// How far a hole may be from a metric size, and from one in inches, in millimetres. Sizes in inches lie between the
// metric ones, so only an exact one counts.
static const double METRIC_SLACK = 0.04, INCH_SLACK = 0.002;
// A nut trap may be so many millimetres narrower than its nut, or wider.
static const double NUT_GRIP = 0.1, NUT_PLAY = 0.5;
// A countersink that is this many times as wide as its hole takes a screw's head. A narrower one is a chamfer.
static const double SUNK_HEAD = 1.5;
static const double INCH = 25.4;

typedef struct {
    const char *name;
    double tap, close, loose; // the drill for its thread, and the range of clearance holes
    double nuts[2];           // across the flats
} Screw;

// ISO 2306, ISO 273, and ISO 4032 with DIN 934. The coarse series of clearances is left out where it would take in a
// round size that is mostly meant for a pin or a shaft.
static const Screw METRIC[] = {
    {"M1.6", 1.25, 1.7, 1.8, {3.2, 3.2}}, {"M2", 1.6, 2.2, 2.4, {4, 4}},   {"M2.5", 2.05, 2.7, 2.9, {5, 5}},
    {"M3", 2.5, 3.2, 3.6, {5.5, 5.5}},    {"M4", 3.3, 4.3, 4.8, {7, 7}},   {"M5", 4.2, 5.3, 5.8, {8, 8}},
    {"M6", 5, 6.4, 6.6, {10, 10}},        {"M8", 6.8, 8.4, 9, {13, 13}},   {"M10", 8.5, 10.5, 11, {16, 17}},
    {"M12", 10.2, 13, 13.5, {18, 19}},    {"M16", 14, 17, 17.5, {24, 24}}, {"M20", 17.5, 21, 22, {30, 30}}};

// In inches: the usual tap drills of the coarse series, and close and free fits.
static const Screw UNIFIED[] = {{"#4-40", 0.089, 0.116, 0.1285, {0}}, {"#6-32", 0.1065, 0.144, 0.1495, {0}},
                                {"#8-32", 0.136, 0.1695, 0.177, {0}}, {"#10-24", 0.1495, 0.196, 0.201, {0}},
                                {"1/4-20", 0.201, 0.257, 0.266, {0}}, {"5/16-18", 0.257, 0.323, 0.332, {0}},
                                {"3/8-16", 0.3125, 0.386, 0.397, {0}}};

enum { METRIC_COUNT = sizeof METRIC / sizeof *METRIC, UNIFIED_COUNT = sizeof UNIFIED / sizeof *UNIFIED };

const char *hole_kind_name(HoleKind kind) {
    static const char *const names[] = {[HOLE_ROUND] = "hole",
                                        [HOLE_PARTIAL] = "partial",
                                        [HOLE_SLOT] = "slot",
                                        [HOLE_NUT_TRAP] = "nut_trap",
                                        [HOLE_HEXAGON] = "hexagon"};
    return names[kind];
}

const char *nut_size(double width) {
    for (int s = METRIC_COUNT - 1; s >= 0; s--)
        for (int i = 0; i < 2; i++)
            if (width > METRIC[s].nuts[i] - NUT_GRIP && width < METRIC[s].nuts[i] + NUT_PLAY) return METRIC[s].name;
    return NULL;
}

// Either may be NULL.
typedef struct {
    const char *tapped, *clear;
} Screws;

static Screws screws_for(double diameter) {
    Screws found = {0};
    for (const Screw *s = UNIFIED; s < UNIFIED + UNIFIED_COUNT; s++) {
        if (fabs(diameter - INCH * s->tap) < INCH_SLACK) found.tapped = s->name;
        if (lesser(fabs(diameter - INCH * s->close), fabs(diameter - INCH * s->loose)) < INCH_SLACK)
            found.clear = s->name;
    }
    if (found.tapped || found.clear) return found;
    for (const Screw *s = METRIC; s < METRIC + METRIC_COUNT; s++) {
        if (fabs(diameter - s->tap) < METRIC_SLACK) found.tapped = s->name;
        if (diameter > s->close - METRIC_SLACK && diameter < s->loose + METRIC_SLACK) found.clear = s->name;
    }
    return found;
}

// 3.3 mm is drilled for an M4 thread, and around an M3 screw. Only a seat for the screw's head tells which is meant.
const char *hole_standard(Arena *arena, const Hole *hole) {
    if (hole->thread) return thread_standard(arena, hole->thread);
    if (hole->kind == HOLE_NUT_TRAP) return arena_format(arena, "%s nut", nut_size(hole->diameter));
    if (hole->kind == HOLE_HEXAGON) return NULL;
    const Screws screws = screws_for(hole->diameter);
    const bool seated = hole->counterbore.diameter > 0 || hole->countersink.diameter > SUNK_HEAD * hole->diameter;
    const char *clear = screws.clear ? arena_format(arena, "%s clearance", screws.clear) : NULL;
    if (!screws.tapped || hole->kind != HOLE_ROUND || (seated && clear)) return clear;
    return arena_format(arena, "%s tap drill%s%s", screws.tapped, clear ? " or " : "", clear ? clear : "");
}

const char *hole_label(Arena *arena, const Hole *hole) {
    Text text = {.arena = arena};
    switch (hole->kind) {
    case HOLE_ROUND: text_add(&text, "%s %.4g", hole->thread ? "threaded hole" : "hole", hole->diameter); break;
    case HOLE_PARTIAL: text_add(&text, "partial hole %.4g", hole->diameter); break;
    case HOLE_SLOT: text_add(&text, "slot %.4g x %.4g", hole->diameter, hole->length); break;
    case HOLE_NUT_TRAP: text_add(&text, "nut trap %.4g across flats", hole->diameter); break;
    case HOLE_HEXAGON: text_add(&text, "hexagon %.4g across flats", hole->diameter); break;
    }
    if (hole->through)
        text_add(&text, " through");
    else
        text_add(&text, ", %.4g deep", hole->depth);
    if (hole->counterbore.diameter > 0)
        text_add(&text, ", counterbore %.4g x %.4g", hole->counterbore.diameter, hole->counterbore.depth);
    if (hole->countersink.diameter > 0)
        text_add(&text, ", countersink %.4g x %.3g degrees", hole->countersink.diameter,
                 hole->countersink.angle / DEGREE);
    const char *standard = hole_standard(arena, hole);
    if (standard) text_add(&text, " (%s)", standard);
    return text_bytes(&text).at;
}
