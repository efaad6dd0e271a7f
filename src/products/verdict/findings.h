// What speaks against each face of one shell.
#pragma once

#include "products/verdict/deviation.h"
#include "products/verdict/doubt.h"

typedef struct {
    DoubtKind kind;
    int face;
    Box box;
    double distance; // if its kind has one
} Finding;

typedef struct {
    Arena *arena;
    const Shell *shell;
    const FaceDeviation *faces;
    const float *vertices; // see Deviations
    LIST(Finding) list;
} Findings;

static inline void find_at(Findings *findings, DoubtKind kind, int face, Departure departure) {
    PUSH(findings->arena, findings->list, (Finding){kind, face, {departure.at, departure.at}, departure.distance});
}

static inline void find_whole(Findings *findings, DoubtKind kind, int face, double distance) {
    PUSH(findings->arena, findings->list, (Finding){kind, face, findings->faces[face].box, distance});
}

// distances.c
// Gaps, and distances to and from the mesh. `body` is NULL without one.
void weigh_distances(Findings *findings, const Body *body, Scale scale, const CheckConfig *config);

// forms.c
// Faces that stand in for others: facets, patchwork, splines and polygons, and the kinks between them.
void weigh_forms(Findings *findings, Scale scale, const FitConfig *config);
