// Turns and moves a finished result onto the coordinate axes.
#pragma once

#include "products/report/outcome.h"

// The outcome must have bodies. All its parts move together, and `outcome->alignment` says how.
void align_outcome(Run *run, Outcome *outcome);
