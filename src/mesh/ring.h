// The cross-sections that a tube is meshed with: regular polygons, or slanted cuts through regular prisms.
#pragma once

#include "geometry/curve.h"

// Squares and pentagons are drawn as such.
enum { FEWEST_SIDES = 6 };
// The vertices of a ring may be off by this many tolerances: placing a part in a plant rounds it once more.
enum { RING_SLACK = 3 };

// The most that is ever allowed for a ring with this side: an exporter may be less exact than its file shows.
double loosest_slack(double side, int sides, double tolerance);

// The ellipse on which the points lie at equal steps of its parameter, anticlockwise. False if one of them is farther
// than `slack` from its place. It is a circle if that does as well.
bool fit_ring(const Vec3 *points, int count, double slack, Curve *ring);
