#pragma once

#include "model/model.h"

// Gives the model's name to each body that has none, and numbers those that then share one.
void name_bodies(Arena *arena, Model *model);
