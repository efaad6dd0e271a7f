// STEP straight from the model, for assemblies and for large models. OpenCASCADE's writer takes forty times as long,
// and 18 kB for each face, so no time limit could hold with it.
#pragma once

#include "kernel/kernel.h"

#include <string>

// How a facet is marked in any STEP file: orange, and named for why it is there.
constexpr Vec3 FACET_COLOUR = {1, 0.5, 0};
inline std::string facet_name(const Face &face) { return std::string("facet: ") + face.reason; }

// AP214 or AP242.
std::string direct_step(const Model &model, const OutputConfig &config, double uncertainty);
