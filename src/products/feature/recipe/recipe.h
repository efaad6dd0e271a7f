// A history as its file holds it, and the words of that file.
#pragma once

#include "model/feature.h"
#include "products/feature/recipe/expression.h"

enum { HISTORY_VERSION = 2 };
// The most that a size or a coordinate may be, in millimetres. OpenCASCADE resolves 1e-7 mm, and a double does so up to
// this length.
#define LONGEST_LENGTH 1e8

// The expression that gives one number of a feature.
typedef struct {
    const double *number;
    const char *text;
    int feature;
} Formula;

// What makes a face of the part.
typedef struct {
    int feature;     // or -1
    Ints parameters; // rising
} Maker;

typedef struct History {
    const char *name; // of the part
    Frame placement;  // where the features' coordinate frame lies
    double fuzz;      // faces that lie this close count as one
    Parameters parameters;
    Features features;
    LIST(Formula) formulas; // they point into the features, which therefore stay where they are
    int solids;             // that the part has; 0 if the file does not say
    const char *shortfall;  // why it is not complete, or NULL

    // The rest is in no file.
    const char *breakage; // where its replay from a file broke the part, or NULL
    LIST(Maker) makers;   // for each face of the report
    Parameters held;      // sizes that are no parameters, since the part did not survive their change
    double parametric;    // the share of the area that is not imported
    double deviation;     // between the replay and the part
    bool rough;           // a trial of it may take coarser splines, which are far quicker to compare
    bool replayed;        // it was read from a file, so there is nothing to compare it with
    bool edited;          // an expression has changed a number of that file
} History;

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
// Whether it works on edges or faces of the solid, which its places point out.
static inline bool is_dressing(const Feature *feature) { return is_blend(feature) || feature->kind == FEATURE_SHELL; }
static inline bool starts_body(const Features *features, const Feature *feature) {
    return feature == features->at || feature[-1].body != feature->body;
}
// The first feature that a pattern or a mirror repeats. Any other is its own.
static inline const Feature *original_of(const Features *features, const Feature *feature) {
    return feature->sources.count ? &features->at[*feature->sources.at] : feature;
}
// Where a segment's end is stored, which is how a formula knows it.
static inline Vec3 *last_point(const Segment *segment) { return &segment->points.at[segment->points.count - 1]; }
// The key of a feature's places.
static inline const char *places_key(const Feature *feature) {
    return is_blend(feature) ? "edges" : feature->kind == FEATURE_SHELL ? "openings" : "centers";
}
// How often a pattern repeats its feature, beside the original.
static inline int copy_count(const Feature *pattern) {
    return (int)pattern->size[SIZE_COUNT] * max_int(1, (int)pattern->size[SIZE_ROWS]) - 1;
}

// As the file and the scripts give a length, and a component of a direction.
double written_length(double millimetres);
double written_component(double component);

// NULL if the number has none.
const char *formula_of(const History *history, const double *number);
// Those that the formulas of a feature name, or of one that it repeats; rising.
Ints feature_parameters(Arena *arena, const History *history, int feature);
// Its formula, or else its digits.
const char *number_text(Arena *arena, const History *history, const double *number);

// A message that begins with the number and the name of a feature.
const char *about_feature(Arena *arena, const History *history, int feature, const char *text);
// Such as hole2, for the second hole.
const char *plain_name(Arena *arena, const Features *features, const Feature *feature);

Segment segment_through(Arena *arena, SegmentKind kind, const Vec3 *points, int count);
// Sets the centre and the radius from the points.
void measure_arc(Segment *arc);
static inline bool is_anticlockwise(const Vec3 *arc) { return cross(sub(arc[1], arc[0]), sub(arc[2], arc[1])).z > 0; }
// The direction in which a line, an arc or an open spline of a sketch runs at its start (0) or its end (1).
Vec3 segment_heading(const Segment *segment, int end);
// Replaces four lines along the axes by a rectangle.
void name_rectangle(Arena *arena, Contour *contour);
Profile profile_of(Arena *arena, Contour outline);

// Where a pattern puts its copies, without the original.
typedef LIST(Frame) Placements;
Placements pattern_placements(Arena *arena, const Feature *pattern);
// The outline that is turned to make a hole, from its axis at the mouth to its axis at the bottom: x is the radius and
// y the depth. `reach` is the depth of a through hole.
Places hole_outline(Arena *arena, const Feature *hole, double reach);
