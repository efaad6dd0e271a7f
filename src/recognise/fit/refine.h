// Least-squares refinement of an analytic surface by its true distances (Levenberg and Marquardt).
#pragma once

#include "base/arena.h"
#include "geometry/surface.h"

// A place where the surface should also have a given normal, because a neighbour is tangent there.
typedef struct {
    Vec3 point, normal;
    double reach; // a tilt counts as the distance that it makes over this length
} Contact;

// What a surface is fitted to.
typedef struct {
    LIST(Vec3) points;
    const double *weights; // NULL for equal ones
    LIST(Contact) contacts;
} Sample;

// The ways in which a surface can change. Shifts and tilts are in its own frame.
typedef enum {
    SHIFT_X = 1,
    SHIFT_Y = 2,
    SHIFT_Z = 4,
    TILT_X = 8,
    TILT_Y = 16,
    RADIUS = 32,
    PROFILE = 64, // a cone's angle, a torus's tube
    ANY_CHANGE = 127,
} Freedom;

int parameter_count(SurfaceKind kind);

// Improves the surface in the ways that `freedom` allows, and returns the largest distance of a point from it. Gives up
// early once it is clear that this will stay far above `goal`.
double refine_surface(Surface *surface, const Sample *sample, unsigned freedom, double goal);

// Refines so that stray points lose their say, down to those within `tolerance`. Leaves its weights in the sample.
void refine_robustly(Arena *arena, Surface *surface, Sample *sample, double tolerance);

double largest_distance(const Surface *surface, const Sample *sample);
double squared_error(const Surface *surface, const Sample *sample);

// How well a surface is known from a sample of its vertices. Leaves memory taken from `scratch`.
double noise_of(Arena *scratch, const Surface *surface, const Sample *sample, double least);
