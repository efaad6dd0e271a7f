// Triangles as the files that users bring.
#pragma once

#include "base/text.h"
#include "support/solid.h"

Bytes binary_stl(Arena *arena, Triangles triangles);
// `digits` is the number of significant digits.
Bytes text_stl(Arena *arena, Triangles triangles, int digits);
Bytes text_obj(Arena *arena, Triangles triangles, int digits);
