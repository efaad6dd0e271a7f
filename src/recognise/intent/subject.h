// One face while its dimensions are being settled: what it must keep to, and what is still free.
#pragma once

#include "recognise/fit/refine.h"
#include "regions/regions.h"

// A place where the face of a scan touches a settled neighbour. It slides as the face changes.
typedef struct {
    const Surface *other;
    double reach;
} Slider;

typedef struct {
    Surface *surface;
    Sample sample;        // its own vertices first, then points and normals of the settled faces that it is tangent to
    int vertices;         // how many of the points are its own
    double noise;         // how far they may lie from it
    double extent;        // the width that decides its direction
    unsigned freedom;     // the Freedom that is left
    bool scanned;         // its vertices are points of its free fit, and its noise is how well that is known
    LIST(Slider) sliders; // for the points after its own
} Subject;

// In scratch memory. Leaves out stray vertices, or if it is `scanned` moves all onto its surface.
Subject subject_of(Arena *scratch, const Mesh *mesh, Ints triangles, Region *region, bool scanned, Marks *seen);

// Ties the subject to each settled neighbour that it is tangent to.
void add_tangencies(Arena *scratch, const Mesh *mesh, Ints triangles, const Regions *regions, const bool *settled,
                    Subject *subject);

// The same for a scan, whose borders are only known to within `reach`.
void add_sliders(Arena *scratch, const Mesh *mesh, Ints triangles, const Regions *regions, const bool *settled,
                 double reach, Subject *subject);

// Refits `proposal` in all the ways that remain without `locks`. If it still keeps to the sample, it is the subject's
// surface from now on, and the locks hold.
bool propose(Subject *subject, Surface proposal, unsigned locks);
