// The overview and the JUnit file, which list all the parts of a run.
#pragma once

#include "worker.h"

// `results` has one for each task. Says what fails.
M2bStatus write_listings(const Options *options, const Plan *plan, const Result *results, M2bJob *prototype);
