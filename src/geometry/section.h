// The curves that surfaces hold in closed form. Each function gives the one that passes nearest to a point, and
// returns false if the surface has none.
#pragma once

#include "geometry/curve.h"
#include "geometry/surface.h"

// The circle about the axis.
bool surface_parallel(const Surface *surface, Vec3 near, Curve *curve);

// The line or circle that is turned about the axis to make the surface. It runs the way that v rises. For an
// extrusion, its ruling.
bool surface_meridian(const Surface *surface, Vec3 near, Curve *curve);

// The line or conic in which the xy plane of `plane` cuts a plane, sphere, cylinder or cone. Rulings are left out:
// they are meridians.
bool surface_section(const Surface *surface, const Frame *plane, Vec3 near, Curve *curve);
