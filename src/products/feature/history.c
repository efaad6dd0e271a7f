#include "products/feature/history.h"

#include "products/feature/find/find.h"
#include "products/feature/parameterise/parameterise.h"
#include "products/feature/replay/file.h"

// history.seconds is for a part of up to so many faces. A larger one gets more, up to so many times as much.
enum { USUAL_FACES = 200, MOST_TIMES = 3 };
// Of a time limit, this share of what is left is kept for replaying what was found.
static const double REPLAY_SHARE = 0.3;

const History *recover_history(Run *run, const Model *model, Scale scale, const Config *config) {
    History *history = NEW(run->arena, History, 1);
    *history = (History){.name = model->name, .placement = WORLD, .fuzz = scale.tolerance};
    bool closed = model->shells.count;
    EACH (shell, model->shells) {
        closed &= shell->closed;
        EACH (face, shell->faces) PUSH(run->arena, history->makers, (Maker){.feature = -1});
    }
    history->shortfall = "an open shell has no history";
    if (!closed) return history;
    if (run->deadlines.end > 0)
        run->deadlines.search = run->deadlines.end - REPLAY_SHARE * (run->deadlines.end - steady_seconds());
    __attribute__((cleanup(builder_dismiss))) Builder builder = {0};
    builder.until = work_seconds(&builder) +
                    config->history.seconds * clamp((double)history->makers.count / USUAL_FACES, 1, MOST_TIMES);
    Parts parts = {0};
    find_features(run, &builder, model, scale, &config->history, history, &parts);
    parameterise(run, &builder, parts, history);
    const int imported = imported_faces(history);
    if (imported)
        WARN(run, "no feature explains %d of %d faces%s, so the history imports them; %.0f%% of the area is parametric",
             imported, history->makers.count, out_of_time(run) ? " within the time limit" : "",
             floor(100 * history->parametric));
    return history;
}

static double model_size(const Model *model) {
    Box box = box_empty();
    EACH (shell, model->shells)
        EACH (edge, shell->edges)
            for (int i = 0; i < 3 && !edge->degenerate; i++)
                box_include(&box, curve_point(&edge->curve, edge_parameter(edge, i / 3.0)));
    return model->shells.count ? box_diagonal(&box) : 0;
}

Status replay_history(Run *run, const char *path, Parameters changes, const History **history, Model *model,
                      Scale *scale) {
    History *read = NEW(run->arena, History, 1);
    TRY(replay_file(run, path, changes, read, model));
    *scale = (Scale){read->fuzz, model_size(model)};
    *history = read;
    return STATUS_OK;
}

const char *history_shortfall(Arena *arena, const History *history) {
    if (!history->shortfall) return history->breakage;
    const char *remedy = history->replayed ? "once you have finished it, take \"complete\" out of the file"
                                           : "close the mesh, or ask for no history or script";
    const char *lack = arena_format(arena, "the history is not complete: %s; %s", history->shortfall, remedy);
    return history->breakage ? arena_format(arena, "%s; and %s", history->breakage, lack) : lack;
}

int imported_faces(const History *history) {
    int count = 0;
    EACH (feature, history->features) count += feature->step && !history->replayed ? feature->faces.count : 0;
    return count;
}
