#pragma once

#include "exchange/step/step.h"

#include <vector>

// For each shell that is no cavity, what a STEP file declares of its body: a distance within which the vertices, edges
// and faces meet. In millimetres.
std::vector<double> uncertainties_of(const Model &model);
