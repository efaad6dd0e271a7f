// What a feature has done to a solid.
#pragma once

#include "products/feature/recipe/recipe.h"

typedef enum { DAMAGE_NONE, DAMAGE_SPLIT, DAMAGE_INVALID, DAMAGE_EMPTY } DamageKind;

typedef struct {
    DamageKind kind;
    int feature; // after which it broke
    int solids;  // in the end
    int allowed; // those of the part; where the history does not say, those that its additions have set apart
} Damage;

// Whether there is nothing left to build on or to write.
static inline bool is_ruin(const Damage *damage) { return damage->kind >= DAMAGE_INVALID; }

// Takes note of the solids that there are after a feature.
void judge_step(const History *history, int feature, int solids, bool valid, Damage *damage);
const char *damage_text(Arena *arena, const History *history, const Damage *damage);
// Such as "feature 2 (hole1): " and then the text.
const char *of_feature(Arena *arena, const History *history, int feature, const char *text);
