#include "products/feature/find/import.h"

#include "exchange/step/step.h"
#include "model/move.h"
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

// Whether a wire of a face borders on these faces alone.
static bool borders_on(const PartFace *face, int wire, const bool *faces) {
    EACH (border, face->borders)
        if (border->wire == wire && !faces[border->other]) return false;
    return wire > 0;
}

// Whether the hole meets the rest along whole inner wires, so that the solid closes once those are gone.
static bool can_be_plugged(Arena *arena, const Part *part, const Feature *hole) {
    bool *own = NEW(arena, bool, part->faces.count);
    EACH (face, hole->faces) own[*face] = true;
    for (int f = 0; f < part->faces.count; f++)
        EACH (border, part->faces.at[f].borders)
            if (!own[f] && own[border->other] && !borders_on(&part->faces.at[f], border->wire, own)) return false;
    return true;
}

static Features plug(const Workbench *bench, Features holes) {
    Arena *arena = bench->run->arena;
    const Part *part = bench->part;
    bool *removed = NEW(arena, bool, part->faces.count);
    Features history = {0};
    PUSH(arena, history, (Feature){0});
    EACH (hole, holes) {
        if (!can_be_plugged(arena, part, hole)) continue;
        EACH (face, hole->faces) removed[*face] = true;
        PUSH(arena, history, *hole);
    }
    Model rest = {.name = part->model.name};
    int f = 0;
    EACH (shell, part->model.shells) {
        Shell plugged = shell_copy(arena, shell);
        plugged.faces.count = 0;
        for (int k = 0; k < shell->faces.count; k++, f++) {
            Face face = shell->faces.at[k];
            face.wires.at = COPY(arena, face.wires.at, face.wires.count);
            face.wires.count = 0;
            for (int w = 0; w < shell->faces.at[k].wires.count; w++)
                if (!borders_on(&part->faces.at[f], w, removed)) face.wires.at[face.wires.count++] = face.wires.at[w];
            if (!removed[f]) PUSH(arena, plugged.faces, face);
        }
        PUSH(arena, rest.shells, plugged);
    }
    history.at[0] = import_of(arena, &rest);
    return history;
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

static Features holes_and_blends(const Workbench *bench, BlendChoice choice) {
    Search search = search_new(bench->run, bench->builder, bench->part);
    settle_blends(&search, choice, NULL);
    settle_holes(&search, HOLES_ALL);
    Features features = search.holes;
    EACH (blend, search.blends) PUSH(bench->run->arena, features, *blend);
    return features;
}

typedef struct {
    BlendChoice blends;
    Features (*take_off)(const Workbench *bench, Features features);
} Removal;

// Plain holes are plugged at once. OpenCASCADE takes off the rest, slowly, and often in vain.
static const Removal REMOVALS[] = {{BLENDS_NONE, plug}, {BLENDS_ALL, strip}, {BLENDS_NONE, strip}};

Account import_dressed(const Workbench *bench) {
    Run *run = bench->run;
    Account best = {0};
    int most = 1; // features, without patterns
    for (size_t r = 0; r < sizeof REMOVALS / sizeof *REMOVALS && !is_spent(run, bench->builder); r++) {
        const Features found = holes_and_blends(bench, REMOVALS[r].blends);
        if (found.count < most) continue;
        const Features features = REMOVALS[r].take_off(bench, found);
        if (features.count <= most) continue;
        const Account account = verify_features(bench, with_patterns(run, bench->part, features, 2 * features.count));
        if (!account.complete) continue;
        best = account;
        most = features.count;
    }
    return best;
}
