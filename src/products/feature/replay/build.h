// Builds the solid of a history, and sees whether a feature breaks it.
#pragma once

#include "model/model.h"
#include "products/feature/replay/damage.h"

typedef struct {
    Model model; // in the frame of the features; no shells if it is a ruin
    Ints makers; // the feature of each face
    Damage damage;
} Built;

typedef void FeatureBegun(int feature);

// The error names the feature. It can crash: see trial.h.
Status build_history(Run *run, const History *history, FeatureBegun *begun, Built *built);
