#pragma once

#include "products/expect/changes.h"
#include "products/expect/reference.h"

// One line for each change. Faces on one surface count as one, on either side. The verdicts are compared if both sides
// have one.
Differences compare_with_reference(Run *run, const Model *model, const char *verdict, const Reference *reference,
                                   double tolerance);
