// STEP straight from the model. OpenCASCADE's writer takes forty times as long, and 18 kB for each face, so no time
// limit could hold with it.
#pragma once

#include "exchange/kernel/kernel.h"

#include <string>

std::string direct_step(const Model &model, const OutputConfig &config);
