// Rigid motions. A placement is where the coordinate frame goes.
#pragma once

#include "model/model.h"

Frame frame_moved(const Frame *frame, const Frame *placement);
// The placement that undoes this one.
Frame frame_inverse(const Frame *placement);
Vec3 *points_moved(Arena *arena, const Vec3 *points, int count, const Frame *placement);
// The copy shares with the original what a motion leaves as it is.
Shell shell_moved(Arena *arena, const Shell *shell, const Frame *placement);
