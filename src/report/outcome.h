// What became of one input, as the reports see it.
#pragma once

#include "expect/compare.h"
#include "mesh/openings.h"
#include "model/model.h"

typedef enum {
    STAGE_READ,
    STAGE_MESH,
    STAGE_SEGMENT,
    STAGE_FIT,
    STAGE_INTENT,
    STAGE_FREEFORM,
    STAGE_WIRE,
    STAGE_CHECK,
    STAGE_WRITE,
    STAGE_VERIFY,
    STAGE_COUNT,
} Stage;

typedef struct {
    const char *input, *output;
    const char *error, *unmet; // NULL if there is none
    Differences differences;
    bool late; // the deadline passed before recognition was done
    int triangles;
    Scale scale;
    int repairs[REPAIR_KINDS];
    Openings openings;
    Model model;
    double seconds[STAGE_COUNT];
} Outcome;

// The figures of a whole model.
typedef struct {
    int solids, open_shells;
    int faces[TYPE_COUNT];
    double volume, facet_area_fraction, max_deviation, max_gap;
} Totals;

// Neighbouring facets that are there for one reason.
typedef struct {
    const char *reason;
    int facets;
    double area;
    Box box;
} Fallback;

typedef LIST(Fallback) Fallbacks;

const char *stage_name(Stage stage);
Totals model_totals(const Model *model);
// The largest first.
Fallbacks model_fallbacks(Arena *arena, const Model *model);
