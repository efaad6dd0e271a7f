// A history from JSON that a user may have edited.
#pragma once

#include "base/json.h"
#include "products/feature/recipe/recipe.h"

// Gives the numbers as the file has them. Errors name the feature.
Status read_history(Run *run, const cJSON *json, History *history);
// Gives them as the expressions have them, after some parameters were changed. `stored` is what read_history gave, so
// an error here is one of the parameters: STATUS_USAGE if a change makes no sense at all.
Status read_edited(Run *run, const cJSON *json, const History *stored, Parameters changes, History *history);
