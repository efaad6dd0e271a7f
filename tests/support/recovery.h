// A design and the STEP file made from its mesh, compared face by face.
#pragma once

#include "support/conversion.h"

typedef struct {
    const Solid *design; // NULL for a mesh that no solid was made for
    Conversion conversion;
    const Solid *result; // the file as OpenCASCADE reads it; NULL if there is no valid one
} Recovery;

// If KEEP_PART is set to an absolute path, the mesh and the design are also saved there, as .stl and .step.
Recovery recover_file(const Solid *design, Bytes mesh, Request request);
// By way of a binary STL.
Recovery recover_mesh(const Solid *design, Triangles mesh, Request request);
// From its usual mesh.
Recovery recover(const Solid *design);

// NULL if the result is a sound solid in which each face of the design is one face of the same kind, and there is no
// other. Their radii and centres must agree within `slack`, and their areas within a strip of that width.
const char *face_difference(const Recovery *recovery, double slack);
// Gives the recovery back.
Recovery assert_same_faces(Recovery recovery, double slack);
// Also, each edge of the design is one edge of the same kind, length and centre.
Recovery assert_same_edges(Recovery recovery, double slack);
// For a design whose faces may come back as another kind, or in parts: the result is a sound solid without facets,
// and has the design's volume within this share.
Recovery assert_same_volume(Recovery recovery, double share);

// Counts the edges at which the faces bend by no more than this many degrees.
int smooth_edges(const Solid *solid, CurveKind kind, double degrees);
// How many faces of the report have this value, within `slack`, at a path such as "radius" or "axis.2".
int reported_faces(const Recovery *recovery, const char *path, double value, double slack);

// A cylinder that starts at `foot` and runs along `direction`.
const Solid *rod(double radius, double length, Vec3 foot, Vec3 direction);
// Turns the z axis of a solid into `direction`, and moves its origin to `foot`.
const Solid *placed(const Solid *solid, Vec3 foot, Vec3 direction);
// A regular polygon about the z axis, with a corner on the x axis, swept upwards.
const Solid *polygonal_bar(double radius, int sides, double height);
// As solid_revolve, all the way round in flat steps. The outline must run anticlockwise.
const Solid *polygonal_revolve(const Vec2 *corners, int count, int sides);
