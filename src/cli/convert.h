// One input, from the mesh to the messages.
#pragma once

#include "plan.h"

// Converts, writes and judges, and tells the user how that went. The job then holds the report.
// Progress goes to the file descriptor `watched`, unless that is negative.
M2bStatus convert_input(const Options *options, const Task *task, M2bJob *job, int watched);
