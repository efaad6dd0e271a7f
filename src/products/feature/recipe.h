// A history as its file holds it, and the words of that file.
#pragma once

#include "model/feature.h"
#include "products/feature/history.h"

enum { HISTORY_VERSION = 1 };

struct History {
    const char *name; // of the part
    Frame placement;  // where the features' coordinate frame lies
    double fuzz;      // faces that lie this close count as one
    Features features;
    int solids;            // that the part has; 0 if the file does not say
    const char *shortfall; // why it is not complete, or NULL
    const char *breakage;  // where its replay from a file broke the part, or NULL
    Ints unexplained;      // faces, by their ids in the report
    double deviation;      // between the replay and the faces that it explains
    bool rough;            // a trial of it may take coarser splines, which are far quicker to compare
    bool replayed;         // it was read from a file, so there is nothing to compare it with
};

typedef struct {
    const char *key;
    unsigned needed_by, allowed_in; // a bit for each FeatureKind
    double above, most;
} SizeRule;

extern const SizeRule SIZE_RULES[SIZE_KINDS];
extern const char *const FEATURE_WORDS[FEATURE_KINDS];
extern const char *const OPERATION_WORDS[OPERATION_KINDS];
extern const char *const SEGMENT_WORDS[SEGMENT_KINDS];
extern const char *const TRIM_WORDS[TRIM_KINDS];

// Why it does not give the part, or NULL.
static inline const char *history_flaw(const History *history) {
    return history->shortfall ? history->shortfall : history->breakage;
}
// Whether it has an operation of its own: an extrusion, a revolution, a sweep or a loft.
static inline bool is_sketched(const Feature *feature) { return feature->kind <= FEATURE_LOFT; }
static inline bool is_circular(const Feature *pattern) { return pattern->size[SIZE_ANGLE] != 0; }
static inline bool stands_alone(const Segment *segment) {
    return segment->kind == SEGMENT_CIRCLE || segment->kind == SEGMENT_RECTANGLE;
}

// As the file and the script give a length, and a component of a direction.
double written_length(double millimetres);
double written_component(double component);

// Such as hole2, for the second hole.
const char *plain_name(Arena *arena, const Features *features, const Feature *feature);

Segment segment_through(Arena *arena, SegmentKind kind, const Vec3 *points, int count);
// Replaces four lines along the axes by a rectangle.
void name_rectangle(Arena *arena, Contour *contour);
Profile profile_of(Arena *arena, Contour outline);

// Reads the text that history_json writes. The error names the feature.
Status read_history(Run *run, const cJSON *json, History *history);
// Where a pattern puts its copies, without the original.
typedef LIST(Frame) Placements;
Placements pattern_placements(Arena *arena, const Feature *pattern);
// The outline that is turned to make a hole, from its axis at the mouth to its axis at the bottom: x is the radius and
// y the depth. `reach` is the depth of a through hole.
Places hole_outline(Arena *arena, const Feature *hole, double reach);
