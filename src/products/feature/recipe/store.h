// A history as JSON.
#pragma once

#include "base/json.h"
#include "base/text.h"
#include "products/feature/recipe/recipe.h"

// The file.
Bytes history_json(Arena *arena, const History *history);
// Only what a replay needs of it.
const char *history_brief(Arena *arena, const History *history);

cJSON *parameters_json(Parameters parameters);
// Adds "complete" and the keys that go with it.
void add_verdict(cJSON *json, const History *history, const char *reason);
