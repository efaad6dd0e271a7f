// From a settled skeleton to the text of expressions.
#pragma once

#include "products/feature/parameterise/sizes.h"

// Gives the history these sizes as its parameters, in the same order, and sets its formulas. Any other size is fixed.
void write_formulas(Arena *arena, Skeleton *skeleton, Sizes sizes);
// A number that changes if the size moves anything in another way.
double size_signature(Skeleton *skeleton, const Size *size);
// Unique among those before it in the list.
const char *size_name(Arena *arena, Sizes sizes, const Size *size);
