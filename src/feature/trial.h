// OpenCASCADE's fillets can crash, and its booleans can run for ever. So what has not been built before is built in a
// child process.
#pragma once

#include "feature/recipe.h"

// Works on a replay, and leaves its answer in `result`.
typedef Status Inspection(Run *run, const Model *replay, const void *context, void *result);

typedef struct {
    Inspection *inspect; // or NULL
    const void *context;
    void *result; // plain data, which comes back from the child
    size_t size;
} Trial;

// Builds the history in its own frame, and inspects that. The error names the feature.
Status try_history(Run *run, const History *history, Trial trial);
