// How far a finished shell and its mesh lie from each other, both ways. It knows nothing of how the shell was made.
#pragma once

#include "mesh/bodies.h"
#include "model/locator.h"

typedef struct {
    double distance;
    Vec3 at;
} Departure;

typedef struct {
    Box box;
    Departure vertex; // the farthest of the mesh's vertices that have no nearer face
    Departure point;  // the face's point that is farthest from the mesh
} FaceDeviation;

typedef struct {
    float *of_vertex; // positive outside the material; NAN where a scan measured nothing
    int *face_of;     // each measured vertex of a scan
    FaceDeviation *of_face;
} Deviations;

// How many points of its faces a body's locator should hold.
int samples_for(const Body *body);

// Without a body it gives only the boxes.
Deviations measure_deviations(Run *run, const Body *body, Scale scale, const Locator *locator);
