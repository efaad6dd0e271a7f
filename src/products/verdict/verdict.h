// Judges a finished model by what it is and by its mesh, and not by what the stages before believed.
#pragma once

#include "products/verdict/deviation.h"
#include "products/verdict/doubt.h"
#include "products/verdict/scatter.h"

typedef struct {
    Doubts doubts;           // the gravest kind first, and of one kind the largest
    Deviations *deviations;  // of each shell
    Departure vertex, point; // the worst of all faces
    Scatter scatter;         // of the scans
} Judgement;

static inline Verdict verdict_of(const Judgement *judgement) {
    return judgement->doubts.count ? doubt_verdict(judgement->doubts.at[0].kind) : VERDICT_RECOVERED;
}

// Is called for each solid with its cavities, so as to share their locators. Several may run at once.
typedef struct {
    void (*visit)(Run *run, void *context, const Locator *const *shells, int count);
    void *context;
} SolidVisitor;

// `bodies` has one for each shell, or is NULL. `known` are the doubts that the model cannot show. Sets the `deviation`
// of each face.
Judgement judge_model(Run *run, Model *model, const Body *bodies, Scale scale, const Config *config, Doubts known,
                      SolidVisitor visitor);
