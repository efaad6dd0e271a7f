// Rigid motions. A placement is where the coordinate frame goes.
#pragma once

#include "model/model.h"

Frame frame_moved(const Frame *frame, const Frame *placement);
// The placement that undoes this one.
Frame frame_inverse(const Frame *placement);
Vec3 *points_moved(Arena *arena, const Vec3 *points, int count, const Frame *placement);
Curve curve_moved(Arena *arena, Curve curve, const Frame *placement);
Surface surface_moved(Arena *arena, Surface surface, const Frame *placement);
// The copy has its own vertices, edges and faces, and shares their wires and splines.
Shell shell_copy(Arena *arena, const Shell *shell);
// The copy shares with the original what a motion leaves as it is.
Shell shell_moved(Arena *arena, const Shell *shell, const Frame *placement);
Model model_moved(Arena *arena, const Model *model, const Frame *placement);
