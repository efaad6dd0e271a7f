#include "products/feature/replay/file.h"

#include "model/move.h"
#include "products/feature/recipe/read.h"
#include "products/feature/replay/trial.h"

// Of processor time: many times what any replay takes if it ends at all.
static const double REPLAY_SECONDS = 600;

static void note_makers(Arena *arena, History *history, Ints makers) {
    Ints *uses = NEW(arena, Ints, history->features.count);
    for (int f = 0; f < history->features.count; f++) {
        history->features.at[f].faces = (Ints){0};
        uses[f] = feature_parameters(arena, history, f);
    }
    EACH (feature, makers) {
        PUSH(arena, history->makers, (Maker){*feature, uses[*feature]});
        PUSH(arena, history->features.at[*feature].faces, history->makers.count);
    }
}

// A solid can be valid and whole though an edit has moved a hole off it, or has cut a wall away. The file says how many
// faces each feature made, so that shows.
static void compare_faces(Run *run, const History *stored, History *history) {
    const char *change = NULL;
    for (int f = 0; f < history->features.count && !history->breakage; f++) {
        const Feature *before = &stored->features.at[f], *now = &history->features.at[f];
        const int made = now->faces.count, copies = now->kind == FEATURE_PATTERN ? copy_count(now) : 1;
        const int each = before->faces.count / (now->kind == FEATURE_PATTERN ? max_int(1, copy_count(before)) : 1);
        if (each && made < copies)
            history->breakage = about_feature(run->arena, history, f,
                                              made ? "some of its copies miss the part, or run into each other"
                                                   : "it misses the part now, and makes no face");
        if (each && made != each * copies && made != before->faces.count && !change)
            change = about_feature(run->arena, history, f,
                                   arena_format(run->arena, "it makes %d faces now, not %d", made, each * copies));
    }
    if (change && !history->breakage) WARN(run, "%s; see that the part is still as you mean it", change);
}

static void judge_built(Run *run, const History *stored, History *history, const Built *built) {
    const Damage *damage = &built->damage;
    note_makers(run->arena, history, built->makers);
    if (damage->kind != DAMAGE_NONE)
        history->breakage = arena_format(
            run->arena, "%s; change that feature or one before it%s", damage_text(run->arena, history, damage),
            damage->kind == DAMAGE_SPLIT ? ", or set \"solids\" if the pieces are meant" : "");
    else if (!history->solids && damage->solids > 1)
        WARN(run, "it gives %d solids, and does not say how many the part has; set \"solids\" to have that checked",
             damage->solids);
    if (history->edited) compare_faces(run, stored, history);
}

// A failure is no fault of the file if the history owns up to it, or if other parameters have caused it.
static Status failure(Run *run, History *history, bool excused) {
    history->breakage = arena_format(run->arena, "%s", run->error);
    return excused || history->shortfall ? STATUS_OK : STATUS_FAILED;
}

static Status build(Run *run, const History *stored, Order order, History *history, Model *model) {
    __attribute__((cleanup(builder_dismiss))) Builder builder = {0};
    builder.until = work_seconds(&builder) + REPLAY_SECONDS;
    Answer answer;
    if (try_history(run, &builder, history, order, &answer) != STATUS_OK) return failure(run, history, history->edited);
    judge_built(run, stored, history, &answer.built);
    *model = model_moved(run->arena, &answer.built.model, &history->placement);
    return STATUS_OK;
}

Status replay_file(Run *run, const char *path, Parameters changes, History *history, Model *model) {
    cJSON *json;
    TRY(json_read(run, path, &json));
    History stored;
    const Status read = read_history(run, json, &stored);
    const Status edited = read == STATUS_OK ? read_edited(run, json, &stored, changes, history) : read;
    const Order order = {.history = json_text(run->arena, json, false), .changes = changes, .step_seconds = INFINITY};
    cJSON_Delete(json);
    if (read != STATUS_OK || edited == STATUS_USAGE) return edited;
    history->replayed = true;
    if (edited != STATUS_OK) return failure(run, history, true);
    return history->features.count ? build(run, &stored, order, history, model) : STATUS_OK;
}
