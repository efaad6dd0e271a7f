// Reads the sketches and paths of a history's file.
#pragma once

#include "products/feature/recipe/numbers.h"

// An outline has two dimensions and is closed. A path has three and says where it starts.
Status read_contour(Reader *reader, const cJSON *list, const char *key, int dimensions, Contour *contour);
// With `single` it must have one outline, without holes.
Status read_sketch(Reader *reader, const cJSON *json, bool single, Sketch *sketch);
// Whether a line or an arc runs the other way in a second reading of a sketch.
bool turns_over(const Sketch *before, const Sketch *after);
