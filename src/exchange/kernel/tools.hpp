// The solids that features add or cut.
#pragma once

#include "exchange/kernel/operations.h"
#include "exchange/kernel/shim.hpp"

#include <gp_Trsf.hxx>

// The motion that takes the coordinate frame to this one.
gp_Trsf motion_to(const Frame &frame);
std::vector<TopoDS_Shape> make_tools(const Feature &feature);
