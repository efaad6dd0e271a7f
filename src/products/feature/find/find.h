// Finds the features of a model, body by body.
#pragma once

#include "base/config.h"
#include "products/feature/find/part.h"
#include "products/feature/replay/trial.h"

typedef LIST(Part) Parts;

static inline Box box_of_parts(Parts parts) {
    Box box = box_empty();
    EACH (part, parts) {
        box_include(&box, part->box.low);
        box_include(&box, part->box.high);
    }
    return box;
}

// Sets all of the history but its parameters. `parts` are the bodies that were looked into. The builder's budget is
// not used up: some is left for testing the parameters.
void find_features(Run *run, Builder *builder, const Model *model, Scale scale, const HistoryConfig *config,
                   History *history, Parts *parts);
