// The steps by which a part is modelled. docs/history.md says what each means.
#pragma once

#include "base/arena.h"
#include "base/vec.h"

typedef LIST(Vec3) Places;

typedef enum {
    SEGMENT_LINE,
    SEGMENT_ARC,
    SEGMENT_SPLINE,
    SEGMENT_CIRCLE,
    SEGMENT_RECTANGLE,
    SEGMENT_KINDS
} SegmentKind;

typedef struct {
    SegmentKind kind;
    // From start to end: two for a line, three for an arc. A circle and a rectangle have only their centre.
    Places points;
    Vec3 tangents[2];     // at a spline's ends; zero if it closes smoothly, and then its last point is its first
    double width, height; // of a rectangle; `width` is a circle's diameter
    Vec3 centre;          // of an arc; this and its radius follow from its points
    double radius;
} Segment;

typedef LIST(Segment) Contour;
// The outline, then its holes.
typedef LIST(Contour) Profile;

typedef struct {
    Frame plane;
    LIST(Profile) profiles; // in the plane's coordinates
} Sketch;

typedef enum {
    FEATURE_EXTRUDE,
    FEATURE_REVOLVE,
    FEATURE_SWEEP,
    FEATURE_LOFT,
    FEATURE_TRIM,
    FEATURE_HOLE,
    FEATURE_FILLET,
    FEATURE_CHAMFER,
    FEATURE_PATTERN,
    FEATURE_MIRROR,
    FEATURE_SHELL,
    FEATURE_IMPORT,
    FEATURE_KINDS
} FeatureKind;

typedef enum { OPERATION_ADD, OPERATION_CUT, OPERATION_INTERSECT, OPERATION_KINDS } Operation;
typedef enum { TRIM_PLANE, TRIM_CYLINDER, TRIM_SPHERE, TRIM_KINDS } TrimSurface;

typedef enum {
    SIZE_DIAMETER,
    SIZE_DEPTH,
    SIZE_DRAFT,
    SIZE_ANGLE,
    SIZE_BORE_DIAMETER,
    SIZE_BORE_DEPTH,
    SIZE_SINK_DIAMETER,
    SIZE_SINK_ANGLE,
    SIZE_POINT_ANGLE,
    SIZE_RADIUS,
    SIZE_DISTANCE,
    SIZE_COUNT,
    SIZE_SPACING,
    SIZE_ROWS,
    SIZE_ROW_SPACING,
    SIZE_THICKNESS,
    SIZE_KINDS
} SizeKind;

typedef struct {
    FeatureKind kind;
    const char *name;
    int body; // from 1; a feature changes its own body alone
    Operation operation;
    double size[SIZE_KINDS]; // millimetres and degrees; 0 for one that it does not have
    bool through;            // an extrusion cuts through all, whatever its depth
    bool rib;                // an extrusion is one, which only its name shows
    Sketch sketch;           // a hole, a trim, a pattern and a mirror have only the plane
    LIST(Sketch) sections;   // of a loft
    Contour path;            // of a sweep, in space
    Places places;           // the centres of holes in their plane, or a point near each edge to blend or face to open
    TrimSurface surface;
    Ints sources;     // the earlier features that a pattern or a mirror repeats
    const char *step; // the solid of an import
    Ints faces;       // that it makes, by their ids in the report
} Feature;

typedef LIST(Feature) Features;

static inline Vec3 segment_end(const Segment *segment) { return segment->points.at[segment->points.count - 1]; }
// Anticlockwise.
static inline Vec3 rectangle_corner(const Segment *rectangle, int corner) {
    const double x = corner % 4 < 2 ? 0.5 : -0.5, y = corner % 4 % 3 ? 0.5 : -0.5;
    return add(rectangle->points.at[0], vec3(x * rectangle->width, y * rectangle->height, 0));
}
static inline bool is_closed_spline(const Segment *segment) {
    return segment->kind == SEGMENT_SPLINE && norm(segment->tangents[0]) == 0;
}
static inline bool is_blend(const Feature *feature) {
    return feature->kind == FEATURE_FILLET || feature->kind == FEATURE_CHAMFER;
}
