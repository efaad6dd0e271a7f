#pragma once

#include "expect/reference.h"

typedef LIST(const char *) Differences;

// One sentence for each. Faces on one surface count as one, on either side.
Differences compare_with_reference(Run *run, const Model *model, const Reference *reference, double tolerance);
