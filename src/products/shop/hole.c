#include "products/shop/hole.h"

#include "base/text.h"

// How far a hole may be from a metric size, and from one in inches, in millimetres. Designers of printed parts add a
// little. Sizes in inches lie between the metric ones, so only an exact one counts.
static const double METRIC_SLACK = 0.1 + 1e-6, TAP_SLACK = 0.05 + 1e-6, INCH_SLACK = 0.002;
// A nut trap is no narrower than its nut by more than METRIC_SLACK, and no wider than by this many millimetres.
static const double NUT_PLAY = 0.5;
static const double INCH = 25.4;

typedef struct {
    const char *name;
    double tap, close, normal; // the drill for its thread, and two for clearance
    double nuts[2];            // across the flats
} Screw;

// ISO 2306, the fine and medium series of ISO 273, and ISO 4032 with DIN 934.
static const Screw METRIC[] = {
    {"M1.6", 1.25, 1.7, 1.8, {3.2, 3.2}}, {"M2", 1.6, 2.2, 2.4, {4, 4}},   {"M2.5", 2.05, 2.7, 2.9, {5, 5}},
    {"M3", 2.5, 3.2, 3.4, {5.5, 5.5}},    {"M4", 3.3, 4.3, 4.5, {7, 7}},   {"M5", 4.2, 5.3, 5.5, {8, 8}},
    {"M6", 5, 6.4, 6.6, {10, 10}},        {"M8", 6.8, 8.4, 9, {13, 13}},   {"M10", 8.5, 10.5, 11, {16, 17}},
    {"M12", 10.2, 13, 13.5, {18, 19}},    {"M16", 14, 17, 17.5, {24, 24}}, {"M20", 17.5, 21, 22, {30, 30}}};

// In inches: the usual tap drills of the coarse series, and close and free fits.
static const Screw UNIFIED[] = {{"#4-40", 0.089, 0.116, 0.1285, {0}}, {"#6-32", 0.1065, 0.144, 0.1495, {0}},
                                {"#8-32", 0.136, 0.1695, 0.177, {0}}, {"#10-24", 0.1495, 0.196, 0.201, {0}},
                                {"1/4-20", 0.201, 0.257, 0.266, {0}}, {"5/16-18", 0.257, 0.323, 0.332, {0}},
                                {"3/8-16", 0.3125, 0.386, 0.397, {0}}};

enum { METRIC_COUNT = sizeof METRIC / sizeof *METRIC, UNIFIED_COUNT = sizeof UNIFIED / sizeof *UNIFIED };

const char *hole_kind_name(HoleKind kind) {
    static const char *const names[] = {
        [HOLE_ROUND] = "hole", [HOLE_PARTIAL] = "partial", [HOLE_SLOT] = "slot", [HOLE_NUT_TRAP] = "nut_trap"};
    return names[kind];
}

static const char *nut_for(Arena *arena, double width) {
    for (const Screw *screw = METRIC + METRIC_COUNT; screw-- > METRIC;)
        for (int i = 0; i < 2; i++)
            if (width > screw->nuts[i] - METRIC_SLACK && width < screw->nuts[i] + NUT_PLAY)
                return arena_format(arena, "%s nut", screw->name);
    return NULL;
}

typedef struct {
    const char *screw, *use;
    double off;
} Match;

static void consider(Match *best, Match match, double slack) {
    const double tie = 1e-4; // which goes to the earlier
    if (match.off < slack && match.off < best->off - tie) *best = match;
}

// 3.3 mm is drilled for an M4 thread and around an M3 screw. A seat for the screw's head decides for the second.
const char *hole_standard(Arena *arena, const Hole *hole) {
    if (hole->thread) return thread_standard(arena, hole->thread);
    const double d = hole->diameter;
    if (hole->kind == HOLE_NUT_TRAP) return nut_for(arena, d);
    const bool seated = hole->counterbore.diameter > 0 || hole->countersink.diameter > 1.5 * d;
    Match best = {.off = INFINITY};
    for (int i = 0; i < METRIC_COUNT && hole->kind == HOLE_ROUND && !seated; i++)
        consider(&best, (Match){METRIC[i].name, "tap drill", fabs(d - METRIC[i].tap)}, TAP_SLACK);
    for (const Screw *s = METRIC; s < METRIC + METRIC_COUNT; s++)
        consider(&best, (Match){s->name, "clearance", lesser(fabs(d - s->close), fabs(d - s->normal))}, METRIC_SLACK);
    for (int i = 0; i < UNIFIED_COUNT && hole->kind == HOLE_ROUND && !seated; i++)
        consider(&best, (Match){UNIFIED[i].name, "tap drill", fabs(d - INCH * UNIFIED[i].tap)}, INCH_SLACK);
    for (const Screw *s = UNIFIED; s < UNIFIED + UNIFIED_COUNT; s++)
        consider(&best, (Match){s->name, "clearance", lesser(fabs(d - INCH * s->close), fabs(d - INCH * s->normal))},
                 INCH_SLACK);
    return best.screw ? arena_format(arena, "%s %s", best.screw, best.use) : NULL;
}

const char *hole_label(Arena *arena, const Hole *hole) {
    Text text = {.arena = arena};
    switch (hole->kind) {
    case HOLE_ROUND: text_add(&text, "%s %.4g", hole->thread ? "threaded hole" : "hole", hole->diameter); break;
    case HOLE_PARTIAL: text_add(&text, "partial hole %.4g", hole->diameter); break;
    case HOLE_SLOT: text_add(&text, "slot %.4g x %.4g", hole->diameter, hole->length); break;
    case HOLE_NUT_TRAP: text_add(&text, "nut trap %.4g across flats", hole->diameter); break;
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
