// Builds the solid of a history, and sees whether a feature breaks it.
#pragma once

#include "products/feature/recipe.h"

typedef enum { DAMAGE_NONE, DAMAGE_SPLIT, DAMAGE_INVALID, DAMAGE_EMPTY } DamageKind;

typedef struct {
    DamageKind kind;
    int feature; // after which it broke
    int solids;  // in the end
    int allowed; // those of the part; where the history does not say, those that its additions have set apart
} Damage;

// Whether there is nothing left to build on or to write.
static inline bool is_ruin(const Damage *damage) { return damage->kind >= DAMAGE_INVALID; }

typedef void FeatureBegun(int feature);

// Sets the shells of the model, unless it is a ruin. The error names the feature. It can crash: see trial.h.
Status build_history(Run *run, const History *history, FeatureBegun *begun, Model *model, Damage *damage);
