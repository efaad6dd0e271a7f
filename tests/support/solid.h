// Parts of known dimensions, modelled by OpenCASCADE. A solid never changes, and lasts until the process ends.
// Lengths are millimetres and angles degrees. An operation that OpenCASCADE cannot do gives NULL, and so does any
// operation on NULL. To measure NULL ends the process.
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

#include "base/arena.h"
#include "geometry/curve.h"
#include "geometry/surface.h"

typedef struct Solid Solid;

// Three corners a triangle, anticlockwise from outside.
typedef LIST(Vec3) Triangles;

// From the origin along the positive axes.
const Solid *solid_box(double x, double y, double z);
// About the z axis, from z = 0 upwards.
const Solid *solid_cylinder(double radius, double height);
const Solid *solid_cone(double bottom_radius, double top_radius, double height);
// Centred on the origin, about the z axis.
const Solid *solid_sphere(double radius);
const Solid *solid_torus(double ring_radius, double tube_radius);
// A polygon in the xy plane (u = x, v = y), swept upwards.
const Solid *solid_prism(const Vec2 *corners, int count, double height);
// A closed outline (u = radius, v = z), turned about the z axis.
const Solid *solid_revolve(const Vec2 *corners, int count, double degrees);
// Here a spline runs through the first `smooth` corners. It is closed if these are all.
const Solid *solid_spline_prism(const Vec2 *corners, int count, int smooth, double height);
const Solid *solid_spline_revolve(const Vec2 *corners, int count, int smooth, double degrees);
// Through flat outlines of `count` corners each.
const Solid *solid_loft(const Vec3 *corners, int sections, int count, int smooth);
const Solid *solid_polyhedron(Triangles triangles);

// Faces that come to lie on one surface are merged, as a designer's program would merge them.
const Solid *solid_fuse(const Solid *a, const Solid *b);
const Solid *solid_cut(const Solid *a, const Solid *b);
const Solid *solid_common(const Solid *a, const Solid *b);
// Two bodies in one part.
const Solid *solid_group(const Solid *a, const Solid *b);

// Every sharp edge, or the one nearest to a point together with those that continue it smoothly.
const Solid *solid_fillet_all(const Solid *solid, double radius);
const Solid *solid_fillet_near(const Solid *solid, Vec3 point, double radius);
const Solid *solid_chamfer_all(const Solid *solid, double width);
const Solid *solid_chamfer_near(const Solid *solid, Vec3 point, double width);
// Removes a face, and extends its neighbours to close the wound.
const Solid *solid_without_face_near(const Solid *solid, Vec3 point);

const Solid *solid_moved(const Solid *solid, Vec3 offset);
// These leave the origin where it is.
const Solid *solid_turned(const Solid *solid, Vec3 axis, double degrees);
const Solid *solid_scaled(const Solid *solid, double factor);
const Solid *solid_stretched(const Solid *solid, Vec3 factors);

// Both as STEP.
const Solid *solid_load(const char *path);
void solid_save(const Solid *solid, const char *path);

typedef struct {
    SurfaceKind kind;
    double radius; // of a sphere, a cylinder or the tube of a torus
    double area;
    Vec3 centre;
} SolidFace;

typedef struct {
    CurveKind kind;
    double length;
    Vec3 centre, middle; // of its mass, and a point on it
    int faces[2];        // their places in solid_faces
    double gap[2];       // the farthest that the edge lies from each
    double bend;         // the largest angle between their normals
} SolidEdge;

typedef LIST(SolidFace) SolidFaces;
typedef LIST(SolidEdge) SolidEdges;

// By the test of FreeCAD's "Check geometry".
bool solid_crosses_itself(const Solid *solid);
double solid_volume(const Solid *solid);
int solid_face_count(const Solid *solid);
int solid_faces_of(const Solid *solid, SurfaceKind kind);
SolidFaces solid_faces(Arena *arena, const Solid *solid);
// Without seams.
SolidEdges solid_edges(Arena *arena, const Solid *solid);
// To the nearest face, from inside too.
double solid_distance(const Solid *solid, Vec3 point);

// As a CAD program exports it. `deflection` is the chord error; a facet of a circle spans at most half of `degrees`.
Triangles solid_tessellate(Arena *arena, const Solid *solid, double deflection, double degrees);

#ifdef __cplusplus
}
#endif
