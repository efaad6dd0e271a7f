// What the finished faces tell of the scan that they come from: how its points err, where the part departs from them,
// and where they rest on no measurement.
#pragma once

#include "products/verdict/deviation.h"

typedef enum { PLACE_DEPARTURE, PLACE_MISSED, PLACE_BASE, PLACE_HIDDEN } PlaceKind;

// Vertices of the scan that hang together.
typedef struct {
    PlaceKind kind;
    Box box;
    int points;
    Vec3 at;      // the farthest from the faces, or any if none was measured
    double depth; // its distance, positive outside the material
    int face;     // that is nearest there, counted from 1 through the model; 0 if none was measured
} ScanPlace;

typedef LIST(ScanPlace) ScanPlaces;

typedef struct {
    double noise;    // the standard deviation of a point from its neighbours
    double warp;     // and of those together from the faces
    double outliers; // the share of the points that neither explains, nor the rounding of an edge
    double clear;    // the share of the area that lies away from the edges
    ScanPlaces departures, assumed;
} Scatter;

const char *place_name(PlaceKind kind);

Scatter measure_scatter(Run *run, const Body *body, const Shell *shell, const Deviations *deviations, int first_face);
// The figures are then those of the noisier.
void add_scatter(Arena *arena, Scatter *sum, const Scatter *more);
