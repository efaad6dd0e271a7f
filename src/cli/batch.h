// All inputs, several at a time, and their reports.
#pragma once

#include "plan.h"

// Each input gets a job with the settings of `prototype`. One that fails does not stop the others.
M2bStatus run_batch(const Options *options, const Plan *plan, M2bJob *prototype);
