// OpenCASCADE lets four faces share an edge where a solid touches itself. Other programs do not.
#pragma once

#include "model/model.h"

// Gives each two faces that have material between them an edge of their own. False if an edge is still not used once
// in each direction.
bool pair_edges(Arena *arena, Shell *shell);
