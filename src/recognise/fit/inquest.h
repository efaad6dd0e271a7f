// The search for the curved areas that no primitive describes. Each region is a node, and gentle borders link them.
#pragma once

#include "recognise/fit/fitter.h"

// How readily a region gives way to a curved area beside it.
typedef enum { SURE, LIKELY, DOUBTFUL, SUSPECT } Trust;

// Bends up to this share of the coarsest facet angle are gentle.
static const double GENTLE = 0.8;
// The sag that a facet would have, if it were one, may be this many times the exporter's.
static const double SAG_SLACK = 2.5;
// So many suspect faces in a row are a curved area if some bend and sag no more than the exporter's facets do.
enum { LONG_RUN = 12 };

typedef struct {
    Trust trust;
    int facets;
    bool exact_cone; // it may be one row of a turned spline, and is judged like a facet
    double noise;
    double width, beside;           // of its widest facet, and of the widest across a gentle border
    double bend;                    // the largest angle to another suspect
    double turning;                 // the sum of its gentle bends times their lengths
    double border, gentle, in_area; // lengths
} Node;

typedef struct {
    Fitter *fitter;
    const Regions *regions;
    const int *of_facet;
    Node *nodes;
    bool *stands_in;
    bool *tangent; // for each facet, whether it is a plane that touches a true curved face
} Inquest;

// The other region beyond a gentle border of the facet, or -1.
static inline int across(const Inquest *q, int f, const Link *link) {
    const bool gentle = fabs(link->angle) <= GENTLE * q->fitter->max_span;
    return gentle && q->of_facet[link->facet] != q->of_facet[f] ? q->of_facet[link->facet] : -1;
}

// trust.c
// Measures the nodes and sets their trust. Marks as stand-ins those that deserve none.
void assign_trust(Inquest *q);
