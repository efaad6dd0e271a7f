// The verdict on a history: on one that was found, against its part, and on one from a file, against what it says.
#include "products/feature/verify.h"

#include "products/feature/trial.h"

// A replay may split a face where the model has not, but not many.
static const double MOST_FACES = 1.2;

static const char *damage_text(Arena *arena, const History *history, const Damage *damage) {
    const char *what = damage->kind == DAMAGE_EMPTY ? "it leaves no solid" : "it leaves a solid that is not valid";
    if (damage->kind == DAMAGE_SPLIT)
        what = arena_format(arena, "from here on the part is in pieces, %d solids for %d in the end", damage->solids,
                            damage->allowed);
    return arena_format(arena, "feature %d (%s): %s", damage->feature + 1, history->features.at[damage->feature].name,
                        what);
}

static Status try_draft(Run *run, const Part *part, double limit, const History *history, Answer *answer) {
    Standard standard = {part->model, part->faces.count, NEW(run->arena, bool, part->faces.count), part->tiling->sag,
                         limit};
    for (int f = 0; f < part->faces.count; f++) standard.freeform[f] = part->faces.at[f].freeform;
    TRY(try_history(run, history, history_json(run->arena, history).at, &standard, answer));
    return is_ruin(&answer->damage) ? FAIL(run, "%s", damage_text(run->arena, history, &answer->damage)) : STATUS_OK;
}

// NULL if there is none.
static const char *difference(Arena *arena, const History *history, int faces, const Answer *answer) {
    const Findings *found = &answer->found;
    const char *lack;
    if (history->unexplained.count)
        lack = arena_format(arena, "%d of %d faces are unexplained", history->unexplained.count, faces);
    else if (found->stray)
        lack = arena_format(arena, "its replay leaves the part in %d of %d faces", found->stray, found->faces);
    else if (answer->damage.solids != history->solids || found->faces > MOST_FACES * faces + 1)
        lack = arena_format(arena, "its replay is in other pieces than the part: %d faces for %d", found->faces, faces);
    else
        return NULL;
    const int solids = answer->damage.solids;
    const char *pieces =
        solids == history->solids ? "" : arena_format(arena, "; solids: %d for %d", solids, history->solids);
    return arena_format(arena, "%s (volume: %.0f%% of the part's%s)", lack, 100 * found->volume, pieces);
}

void verify_history(Run *run, const Part *part, double limit, History *history) {
    Arena *arena = run->arena;
    Answer answer = {0};
    const bool built = history->features.count && try_draft(run, part, limit, history, &answer) == STATUS_OK;
    const Ints explained = answer.found.explained;
    for (int f = 0, next = 0; f < part->faces.count; f++)
        if (next < explained.count && explained.at[next] == f)
            next++;
        else
            PUSH(arena, history->unexplained, f + 1);
    history->deviation = answer.found.deviation;
    if (built)
        history->shortfall = difference(arena, history, part->faces.count, &answer);
    else if (history->features.count)
        history->shortfall = arena_format(arena, "its replay fails: %s", run->error);
    else
        history->shortfall = "no feature was found";
}

static double model_size(const Model *model) {
    Box box = box_empty();
    EACH (shell, model->shells)
        EACH (edge, shell->edges)
            for (int i = 0; i < 3 && !edge->degenerate; i++)
                box_include(&box, curve_point(&edge->curve, edge_parameter(edge, i / 3.0)));
    return model->shells.count ? box_diagonal(&box) : 0;
}

static Status try_file(Run *run, History *history, const char *text, Model *model) {
    Answer answer;
    if (try_history(run, history, text, NULL, &answer) != STATUS_OK) {
        history->breakage = arena_format(run->arena, "%s", run->error);
        return history->shortfall ? STATUS_OK : STATUS_FAILED; // a history that owns up to it is no bad input
    }
    const Damage *damage = &answer.damage;
    if (damage->kind != DAMAGE_NONE)
        history->breakage = arena_format(
            run->arena, "%s; change that feature or one before it%s", damage_text(run->arena, history, damage),
            damage->kind == DAMAGE_SPLIT ? ", or set \"solids\" if the pieces are meant" : "");
    else if (!history->solids && damage->solids > 1)
        WARN(run, "it gives %d solids, and does not say how many the part has; set \"solids\" to have that checked",
             damage->solids);
    *model = answer.model;
    return STATUS_OK;
}

Status replay_history(Run *run, const char *path, const History **history, Model *model, Scale *scale) {
    cJSON *json;
    TRY(json_read(run, path, &json));
    History *read = NEW(run->arena, History, 1);
    const Status status = read_history(run, json, read);
    const char *text = json_text(run->arena, json, false);
    cJSON_Delete(json);
    TRY(status);
    read->replayed = true;
    if (read->features.count) TRY(try_file(run, read, text, model));
    *scale = (Scale){read->fuzz, model_size(model)};
    *history = read;
    return STATUS_OK;
}
