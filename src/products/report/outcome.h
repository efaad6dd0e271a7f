// What became of one input, as the reports see it.
#pragma once

#include "base/stage.h"
#include "mesh/openings.h"
#include "model/model.h"
#include "products/expect/compare.h"
#include "products/feature/history.h"
#include "products/shop/dimensions.h"
#include "products/verdict/verdict.h"
#include "recognise/primitive/primitive.h"
#include "recognise/primitive/remainder.h"

typedef struct Outcome {
    bool with_primitives, without_model; // what is asked for
    const char *input, *output;
    LIST(const char *) undeformed; // the files of the part before its deformation
    const char *error, *unmet;     // NULL if there is none
    Differences differences;
    bool late; // the deadline passed before recognition was done
    int triangles;
    Scale scale;
    Grain grain;
    int repairs[REPAIR_KINDS];
    Openings openings;
    Boxes left_out; // around each body without thickness
    Model model;
    Judgement judgement;
    Dimensions dimensions;
    const Body *bodies; // one for each shell; NULL if the model was replayed
    int body_count;
    const Frame *alignment; // where the input's coordinate frame has gone; NULL unless the result was aligned
    const History *history; // NULL unless one was asked for
    Primitives primitives;
    Corners remainder;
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

static inline int recovered_triangles(const Outcome *outcome) {
    return outcome->triangles - outcome->remainder.count / 3;
}

// Sets the judgement and the dimensions of a finished outcome.
void judge_outcome(Run *run, const Config *config, Outcome *outcome);
Totals model_totals(const Model *model);
// The largest first.
Fallbacks model_fallbacks(Arena *arena, const Model *model);
