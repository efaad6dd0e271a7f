// How a part was modelled. docs/history.md describes the file. The way through this folder is: find/ the features,
// parameterise/ them, replay/ them, and write/ them out. All four share the recipe/.
#pragma once

#include "base/config.h"
#include "base/text.h"
#include "mesh/bodies.h"
#include "model/model.h"
#include "products/feature/recipe/expression.h"

typedef struct History History;

const History *recover_history(Run *run, const Model *model, Scale scale, const Config *config);
// Sets the shells of the model: none if the history leaves no valid solid, and then history_shortfall says why. The
// error does not name the file.
Status replay_history(Run *run, const char *path, Parameters changes, const History **history, Model *model,
                      Scale *scale);

// Why it does not give the part, and what the user can do; or NULL.
const char *history_shortfall(Arena *arena, const History *history);
// The faces of a converted part that only an import makes.
int imported_faces(const History *history);
