#include "products/feature/find/import.h"

#include "exchange/step/step.h"
#include "products/feature/find/blends.h"
#include "products/feature/find/holes.h"
#include "products/feature/find/repeats.h"

static Feature import_of(Arena *arena, const Model *solid) {
    const Config config = config_default();
    return (Feature){.kind = FEATURE_IMPORT, .step = step_file(arena, solid, &config.output).at};
}

Account import_whole(Arena *arena, const Model *solid) {
    Account account = {.complete = true};
    PUSH(arena, account.features, import_of(arena, solid));
    EACH (shell, solid->shells)
        EACH (face, shell->faces) PUSH(arena, account.found.makers, 0);
    return account;
}

static int count_removed(const Feature *feature, const bool *removed) {
    int count = 0;
    EACH (face, feature->faces) count += removed[*face];
    return count;
}

// Gives the import of what is left, and the features that could be taken off whole; or nothing.
static Features strip(const Workbench *bench, Features features) {
    Run *run = bench->run;
    while (features.count) {
        bool *removed = NEW(run->arena, bool, bench->part->faces.count), torn = false;
        EACH (feature, features)
            EACH (face, feature->faces) removed[*face] = true;
        Model rest;
        if (try_removal(run, bench->builder, &bench->part->model, removed, &rest) != STATUS_OK) break;
        Features whole = {0}, history = {0};
        EACH (feature, features) {
            const int count = count_removed(feature, removed);
            if (count == feature->faces.count) PUSH(run->arena, whole, *feature);
            torn |= count && count < feature->faces.count;
        }
        features = whole;
        if (torn || !whole.count) continue;
        rest.name = bench->part->model.name;
        EACH (shell, rest.shells) shell->name = shell->cavity_of < 0 ? rest.name : NULL;
        PUSH(run->arena, history, import_of(run->arena, &rest));
        EACH (feature, whole) PUSH(run->arena, history, *feature);
        return history;
    }
    return (Features){0};
}

// Holes alone are quick and seldom fail, so they come first.
Account import_dressed(const Workbench *bench) {
    static const BlendChoice choices[] = {BLENDS_NONE, BLENDS_ALL, BLENDS_CHAINED};
    Run *run = bench->run;
    Account best = {0};
    int wedges = -1;
    for (size_t c = 0; c < sizeof choices / sizeof *choices && !is_spent(run, bench->builder); c++) {
        Search search = search_new(run, bench->builder, bench->part);
        settle_blends(&search, choices[c], NULL);
        if (c && (!search.wedges.count || search.wedges.count == wedges)) break;
        wedges = search.wedges.count;
        settle_holes(&search);
        EACH (blend, search.blends) PUSH(run->arena, search.holes, *blend);
        const Features features = strip(bench, search.holes);
        if (features.count <= best.features.count) continue;
        const Account account = verify_features(bench, with_patterns(run, bench->part, features, 2 * features.count));
        if (account.complete) best = account;
        if (account.complete && c) break;
    }
    return best;
}
