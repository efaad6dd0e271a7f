#include "feature/history.h"
#pragma GCC diagnostic ignored "-Wunused-parameter"

Status recover_history(Run *run, const Model *model, Scale scale, const Config *config, const History **history) {
    return FAIL(run, "histories are not built yet");
}
Status replay_history(Run *run, const char *path, const History **history, Model *model, Scale *scale) {
    return FAIL(run, "histories are not built yet");
}
Bytes history_json(Arena *arena, const History *history) { return (Bytes){0}; }
Bytes history_script(Arena *arena, const History *history) { return (Bytes){0}; }
cJSON *history_report(Arena *arena, const History *history) { return NULL; }
const char *history_shortfall(Arena *arena, const History *history) { return NULL; }
