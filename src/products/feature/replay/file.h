// The replay of a user's file.
#pragma once

#include "model/model.h"
#include "products/feature/recipe/recipe.h"

// Sets the shells of the model: none if the history leaves no valid solid, and then its breakage says why. The error
// does not name the file.
Status replay_file(Run *run, const char *path, Parameters changes, History *history, Model *model);
