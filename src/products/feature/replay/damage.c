#include "products/feature/replay/damage.h"

static bool adds(const Features *features, const Feature *feature) {
    EACH (source, feature->sources)
        if (adds(features, &features->at[*source])) return true;
    return (is_sketched(feature) || feature->step) && feature->operation == OPERATION_ADD;
}

// A later feature may join the pieces again, so the blame is on the one since which there have been too many.
void judge_step(const History *history, int feature, int solids, bool valid, Damage *damage) {
    if (history->solids)
        damage->allowed = history->solids;
    else if (adds(&history->features, &history->features.at[feature]))
        damage->allowed = max_int(1, damage->allowed + solids - damage->solids);
    DamageKind kind = solids > damage->allowed ? DAMAGE_SPLIT : DAMAGE_NONE;
    if (!valid) kind = DAMAGE_INVALID;
    if (!solids) kind = DAMAGE_EMPTY;
    if (kind != damage->kind) damage->feature = feature;
    damage->kind = kind;
    damage->solids = solids;
}

const char *damage_text(Arena *arena, const History *history, const Damage *damage) {
    const char *what = damage->kind == DAMAGE_EMPTY ? "it leaves no solid" : "it leaves a solid that is not valid";
    if (damage->kind == DAMAGE_SPLIT)
        what = arena_format(arena, "from here on the part is in pieces, %d solids for %d in the end", damage->solids,
                            damage->allowed);
    return about_feature(arena, history, damage->feature, what);
}

const char *of_feature(Arena *arena, const History *history, int feature, const char *text) {
    return arena_format(arena, "feature %d (%s): %s", feature + 1, history->features.at[feature].name, text);
}
