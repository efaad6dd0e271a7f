// Fitted surfaces with their extents, for programs that draw or measure a model without a B-rep.
#pragma once

#include "recognise/plant/tube.h"
#include "regions/regions.h"

typedef struct {
    double low, high;
} Span;

typedef struct {
    Surface surface; // its x axis points to where `sweep` starts, or along the first side of a rectangle
    bool eccentric, reversed;
    int triangles;
    int sides; // of a pipe's mesh; 0 for any other face
    double deviation;
    double sweep; // about the axis
    Span tilt;    // sphere, torus: the angle above the equator
    Vec2 size;    // plane: of the rectangle about its origin
    Vec3 end;     // cylinder, cone: the centre of the circle at the other end
    double end_radius;
    Vec3 mitres[2]; // cylinder: the normal of each end that is cut on the slant, or zero
} Primitive;

typedef LIST(Primitive) Primitives;

void add_tube_primitives(Arena *arena, const Tube *tube, Primitives *primitives);
// One for each analytic region, whose triangles it marks in `replaced`.
void add_region_primitives(Run *run, const Mesh *mesh, const Regions *regions, Primitives *primitives, bool *replaced);

Primitive primitive_moved(Primitive primitive, const Frame *placement);
