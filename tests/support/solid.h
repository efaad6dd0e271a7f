// Parts of known dimensions, modelled by OpenCASCADE. A solid never changes, and lasts until the process ends.
// Lengths are millimetres and angles degrees. An operation that OpenCASCADE cannot do ends the process.
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

#include "base/arena.h"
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

const Solid *solid_moved(const Solid *solid, Vec3 offset);
// Both leave the origin where it is.
const Solid *solid_turned(const Solid *solid, Vec3 axis, double degrees);
const Solid *solid_scaled(const Solid *solid, double factor);

double solid_volume(const Solid *solid);
int solid_face_count(const Solid *solid);
int solid_faces_of(const Solid *solid, SurfaceKind kind);

// As a CAD program exports it. `deflection` is the chord error; a facet of a circle spans at most half of `degrees`.
Triangles solid_tessellate(Arena *arena, const Solid *solid, double deflection, double degrees);

#ifdef __cplusplus
}
#endif
