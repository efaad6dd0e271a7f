// Whether a history gives its part.
#pragma once

#include "products/feature/part.h"

// Replays the history, and sets its shortfall, its unexplained faces and its deviation.
void verify_history(Run *run, const Part *part, double limit, History *history);
