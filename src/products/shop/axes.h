// The directions in which a designer would give a part's size, however the part lies.
#pragma once

#include "model/model.h"

// The frame that most area is square to. Its origin is zero.
Frame own_axes(Arena *scratch, const Shell *shells, int count);
