// One input, from the mesh to the messages.
#pragma once

#include "plan.h"

// Converts, writes and judges, and tells the user how that went. The job then holds the report.
M2bStatus convert_input(const Options *options, const Task *task, M2bJob *job);
