// The holes of a shell, as a machinist would list them.
#pragma once

#include "base/run.h"
#include "model/locator.h"
#include "products/shop/hole.h"

// Lengths that differ by less than `near` are equal.
Holes find_holes(Run *run, const Locator *locator, double near);
