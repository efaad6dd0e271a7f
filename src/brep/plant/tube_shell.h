// The open shell of a tube. Its rings are its edges, so nothing is intersected.
#pragma once

#include "model/model.h"
#include "recognise/plant/tube.h"

void build_tube_shell(Arena *arena, const Tube *fitted, Shell *shell);
