// Whether each face keeps clear of the others and of itself, as "Check geometry" in a CAD program demands.
#pragma once

#include "brep/check/check.h"

// Sets `faults`, by region, of faces that a simpler one might mend. Leaves scratch memory taken.
void check_clearance(Run *run, const Draft *draft, Scale scale, Fault *faults);
