// A body as the search for a history sees it: in the frame of the features, with its faces in one list.
#pragma once

#include "mesh/bodies.h"
#include "products/feature/recipe/recipe.h"
#include "products/feature/replay/tiling.h"

// An edge as one of its faces has it. Seams and poles are left out.
typedef struct {
    const Edge *edge;
    bool forward; // seen from outside, the face is on the left
    int wire;
    int other;   // the face across it
    double bend; // between the two normals at its middle; positive if the edge is convex
} Border;

typedef struct {
    const Face *face;
    int index;       // its place in the report, from 0
    Surface surface; // squared up with the others, so not in the parameters of the face
    LIST(Border) borders;
    Places points; // along its edges, and some inside
    Vec3 centre;
    double extent; // the diagonal of its box
    bool freeform; // it is, or it is a small patch in the free-form skin of a sweep or a loft
} PartFace;

typedef LIST(PartFace) PartFaces;

typedef struct {
    Model model;
    const Tiling *tiling;
    PartFaces faces;
    Box box;
    double size;
    double near; // places that are this close are the same
} Part;

// The place of a blend is this near to its edge, as a share of the size.
static const double PLACE_PRECISION = 1e-4;
// Faces that meet at less are tangent.
static const double TANGENT_ANGLE = 3 * DEGREE;
// A cylinder that goes round by less is a rounded corner or the end of a slot, and no hole or boss.
static const double LEAST_WRAP = 200 * DEGREE;

static inline Vec3 axis_vector(int axis) { return vec3(axis == 0, axis == 1, axis == 2); }
Vec3 mean_of(Places points);
Box box_of(Places points);

// The `near` of all its bodies.
double model_near(const Model *model, Scale scale);
Status part_survey(Run *run, const Model *solid, double size, double near, Part *part);

// The frame that a model is best described in, with its origin at the datum. It has the axes of the file, if the model
// lies square in that.
Frame natural_frame(const Model *model, Scale scale, double near);
// Makes equal the directions, planes, axes and radii that are the same, so that features meet exactly.
void square_up(Arena *arena, Part *part);
// A nearby number that a designer would type, or the same one.
double round_length(const Part *part, double length);
double round_degrees(double radians);

// Whether a direction is the same as another, or its opposite, over the extent of a face.
static inline bool runs_along(const Part *part, const PartFace *face, Vec3 a, Vec3 b) {
    return norm(cross(a, b)) < lesser(part->near / face->extent, TANGENT_ANGLE);
}
// Whether the face is made by turning something about this axis.
bool turns_about(const Part *part, const PartFace *face, const Frame *axis);
// The frame of a sketch with this normal, or its opposite: the one that points along the coordinate axes.
Frame sketch_frame(Vec3 origin, Vec3 normal);

static inline Vec3 border_point(const Border *border, double share) {
    return curve_point(&border->edge->curve, edge_parameter(border->edge, border->forward ? share : 1 - share));
}
static inline bool is_smooth(const Border *border) { return fabs(border->bend) < TANGENT_ANGLE; }

typedef struct {
    double low, high;
} Range;

static const Range NO_RANGE = {INFINITY, -INFINITY};
static inline Range range_with(Range range, double value) {
    return (Range){lesser(range.low, value), greater(range.high, value)};
}
Range range_along(Places points, Vec3 direction);
// The shortest arc that holds the angles of the points about the z axis of the frame, or a full turn.
Range range_about(Arena *scratch, Places points, const Frame *frame);
