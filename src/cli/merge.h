// --merge: the inputs are reports, and become one.
#pragma once

#include "options.h"

// Says what is wrong.
M2bStatus merge_inputs(const Options *options, M2bJob *job);
