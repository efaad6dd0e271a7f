// A thumbnail of a result: its edges on the shaded mesh, and those of the faces with a doubt in orange.
#pragma once

#include "products/report/outcome.h"

// As a PNG file. It is empty if the outcome has neither meshes nor edges.
Bytes outcome_picture(Arena *arena, const Outcome *outcome);
