// The history of a body that features do not explain.
#pragma once

#include "products/feature/find/verify.h"

// The solid as it is. It needs no replay.
Account import_whole(Arena *arena, const Model *solid);
// The solid without its holes and blends, and then those as features. It is not complete if none can be taken off.
Account import_dressed(const Workbench *bench);
