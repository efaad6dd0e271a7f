// One face over an area: the simplest surface that fits. Each function leaves memory taken from the scratch arena.
#pragma once

#include "recognise/freeform/cloud.h"

// face.c
// An extrusion, a revolution or a screw.
bool fit_sweep(Run *run, const Area *area, Region *region);
// A ruled surface or a general one.
bool fit_sheet(Run *run, const Area *area, Region *region);
// Sets the side and the tolerance. False if the surface does not lie along the triangles.
bool lies_along(const Area *area, double error, Region *region);
// Keeps a fitted cloud's sheet as the region's surface, if it can serve as a face.
bool keep_sheet(Run *run, const Cloud *cloud, double error, Region *region);
// By how much a face may miss its vertices, where a split would be worse.
double tolerable_error(const Area *area);

// exact.c
// A piece that was cut from a free-form area may be a primitive after all.
bool fit_primitive(Arena *scratch, const Survey *survey, const Area *area, Region *region);
// The cylinder or cone round a polygon that was cut and then rounded off, so that neither its corners nor its sides are
// exact. No side may span more than `widest_step`.
bool fit_polygon(Arena *scratch, const Survey *survey, const Area *area, double widest_step, Region *region);
