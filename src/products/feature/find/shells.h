// Finds the pocket that leaves walls of one thickness.
#pragma once

#include "products/feature/find/part.h"

// Puts a shell after the first feature, in place of such a pocket.
Features with_shell(Run *run, const Part *part, Features features);
