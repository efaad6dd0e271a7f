#include "products/feature/find/verify.h"

#include "products/feature/recipe/store.h"

// A replay may split a face where the model has not, but not many. Those over the first share count as odd.
static const double USUAL_FACES = 1.2, MOST_FACES = 1.35;
// For each face, so many may be slivers or of another type, as long as they are within the limit.
static const double MOST_ODD = 0.05;

// A facet stands for a curved face, which a feature that copies the facet has not explained.
static int count_unexplained(const Part *part, const Account *account) {
    int count = 0;
    for (int f = 0; f < part->faces.count; f++) {
        const int maker = account->found.makers.at[f];
        const PartFace *face = &part->faces.at[f];
        count += maker < 0 || (face->face->reason && !face->freeform && !account->features.at[maker].step);
    }
    return count;
}

Account verify_features(const Workbench *bench, Features features) {
    Arena *arena = bench->run->arena;
    const Part *part = bench->part;
    History history = bench->blank;
    history.features = (Features){COPY(arena, features.at, features.count), features.count, features.count};
    EACH (feature, history.features) feature->name = plain_name(arena, &history.features, feature);
    Standard standard = {.model = part->model,
                         .faces = part->faces.count,
                         .freeform = NEW(arena, bool, part->faces.count),
                         .sag = part->tiling->sag,
                         .limit = bench->limit};
    for (int f = 0; f < part->faces.count; f++) standard.freeform[f] = part->faces.at[f].freeform;
    const Order order = {
        .history = history_brief(arena, &history), .standard = &standard, .step_seconds = bench->step_seconds};
    Answer answer;
    const Status status = try_history(bench->run, bench->builder, &history, order, &answer);
    const Damage *damage = &answer.built.damage;
    Account account = {.features = history.features, .broken = -1, .found = answer.found};
    if (is_ruin(damage)) account.broken = damage->feature;
    if (status != STATUS_OK && !answer.built.makers.count) account.broken = answer.feature;
    account.complete = status == STATUS_OK && account.broken < 0 && !count_unexplained(part, &account) &&
                       !answer.found.stray && damage->solids == 1 && answer.found.odd <= MOST_ODD * part->faces.count &&
                       answer.found.faces <= MOST_FACES * part->faces.count + 1;
    account.found.odd += max_int(0, answer.found.faces - (int)(USUAL_FACES * part->faces.count + 1));
    return account;
}
