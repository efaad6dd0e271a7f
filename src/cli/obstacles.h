// What would keep a result from being written or compared, found before the work is done.
#pragma once

#include "plan.h"

// Makes the folders of --out-dir and of names with `{}`, and gives each task that cannot succeed its obstacle. It
// fails, and says why, if a file about all inputs cannot be written.
M2bStatus find_obstacles(const Options *options, Plan *plan, M2bJob *prototype);

// Whether all the files of a task but its report may be written, as far as can be told yet. The job has the error.
M2bStatus check_outputs(const Task *task, M2bJob *job);
