// Gives a history its parameters, and its numbers their formulas. Each parameter is changed in a trial, and stays only
// if the part survives that.
#pragma once

#include "products/feature/find/find.h"

void parameterise(Run *run, Builder *builder, Parts parts, History *history);
