// A tube is the faces that lead from an outline on one plane to an outline on another. It may be a sweep, a loft or a
// drafted extrusion.
#pragma once

#include "products/feature/find/search.h"

typedef struct {
    const PartFace *face;
    int wire;
    Frame plane; // at the middle of the outline, with z pointing into the tube
} Cap;

typedef struct {
    const Part *part;
    Builder *builder;
    Cap caps[2];
    Ints sides;
    const Tiling *tiling; // of the sides
} Tube;

// A closed line around a tube, anticlockwise, in the coordinates of a plane. It is in runs from corner to corner, or
// is one run whose ends are the same point.
typedef struct {
    LIST(Places) runs;
    bool corners;
    double area;
    Vec3 centre;  // in space
    Vec3 heading; // the direction in space that the sides run along best
} Slice;

// The nearest to the plane's origin. It has no runs if there is none. At a cap the triangles end, so `inset` is 1 or
// -1 there, and says on which side of the plane to look for them.
Slice slice_tube(Arena *arena, const Tube *tube, const Frame *plane, double inset);
// The cap's outline, with its exact lines and arcs.
Sketch cap_sketch(Run *run, const Tube *tube, const Cap *cap);

// How far a sweep or a loft may be from its faces, as a share of the part's size.
static const double TUBE_SLACK = 1e-4;

// Each is false if the tube is not of that kind.
bool tube_as_sweep(Run *run, const Tube *tube, Feature *sweep);
bool tube_as_loft(Run *run, const Tube *tube, int sections, Feature *loft);
