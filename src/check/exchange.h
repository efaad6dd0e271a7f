// STEP drops the tolerances of edges, and a reader works them out again and repairs what it dislikes. A face that is
// valid in memory can come out of that broken. Trying it costs too much for every face, so only delicate ones are.
#pragma once

#include "mesh/bodies.h"
#include "model/model.h"

// Whether the face relies on its tolerances: it has a wide gap or a cusp, or a surface that readers convert.
bool is_delicate(const Shell *shell, const Face *face, Scale scale);

// Writes the face alone as STEP and reads it back.
bool survives_exchange(Run *run, const Shell *shell, const Face *face, double widest_gap);
