// --expect, for a run as a whole.
#pragma once

#include "plan.h"

// Gives the tasks the reference that they share, which lasts as long as `prototype`, or else an obstacle. Names the
// parts of the references that have no input, and lists the lost ones in the plan.
void read_references(const Options *options, Plan *plan, M2bJob *prototype);
// A part of that, for a name without `{}`: gives each task the reference. NULL, with the error in the job, if it cannot
// be read.
const M2bReference *share_reference(const Options *options, Plan *plan, M2bJob *prototype);
