// How a part was modelled. docs/history.md describes the file.
#pragma once

#include "base/config.h"
#include "base/json.h"
#include "base/text.h"
#include "mesh/bodies.h"
#include "model/model.h"

typedef struct History History;

Status recover_history(Run *run, const Model *model, Scale scale, const Config *config, const History **history);
// Sets the shells of the model: none if the history leaves no valid solid, and then history_shortfall says why. The
// error does not name the file.
Status replay_history(Run *run, const char *path, const History **history, Model *model, Scale *scale);

Bytes history_json(Arena *arena, const History *history);
Bytes history_script(Arena *arena, const History *history);
// The value of the report's key "history".
cJSON *history_report(const History *history);
// Why it does not give the part, and what the user can do; or NULL.
const char *history_shortfall(Arena *arena, const History *history);
