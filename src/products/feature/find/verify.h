// Whether some features give a body.
#pragma once

#include "products/feature/find/part.h"
#include "products/feature/replay/trial.h"

// What the search for a body's history works with.
typedef struct {
    Run *run;
    Builder *builder;
    Part *part;
    History blank;       // all but the features
    double limit;        // how far a replay may be from the body, in millimetres
    double step_seconds; // for one feature
} Workbench;

typedef struct {
    Features features;
    bool complete;
    int broken;     // the feature that could not be built or left no valid solid, or -1
    Findings found; // unless one is broken
} Account;

// Names the features, replays them and compares the result with the body.
Account verify_features(const Workbench *bench, Features features);
