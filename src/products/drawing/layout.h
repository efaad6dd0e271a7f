// Which way each body is looked at for a flat drawing, and where it comes to lie.
#pragma once

#include "model/model.h"

// A frame for each shell that is no cavity. Its z points to the viewer.
Frame *lay_out(Arena *arena, const Model *model);
// Whether a face runs along a direction, so that it is seen as a curve.
bool is_seen_edge_on(const Shell *shell, const Face *face, Vec3 view);
