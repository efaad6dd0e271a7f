// First estimates of a surface, from the Gaussian image, the curvature and algebraic fits.
#pragma once

#include "mesh/curvature/curvature.h"
#include "recognise/fit/refine.h"

// What one facet says about the surface that it stands in for.
typedef struct {
    Vec3 normal, centre;
    Vec3 circumcentre; // the normal here meets the axis, if two of the corners lie on one parallel
    double area;
    Curvature curvature;
} Clue;

enum { MOST_AXES = 3 };

typedef struct {
    Clue *at;
    int count, capacity;
    Vec3 axes[MOST_AXES]; // of the faces around: a chamfer has that of its hole, or the normal of its plane
    int axis_count;
} Clues;

// The torus with the z axis of this frame. False if the points give none.
bool torus_about(Arena *scratch, const Sample *sample, Frame frame, Surface *torus);

// Estimates a surface of the given kind in each way that there is, and refines the estimates until one passes within
// `tolerance` of all points. Returns how near the best came.
double fit_surface(Arena *scratch, SurfaceKind kind, const Sample *sample, Clues clues, double tolerance,
                   Surface *surface);
