#pragma once

#include "exchange/kernel/shim.hpp"

// Each pcurve of a wire follows its own edge, so it ends a little aside of where the next begins. At a sharp corner the
// two can cross there, and then the face cannot be tessellated. A STEP reader trims them, but IGES and BREP are taken
// as they stand. So this gives both one end, and widens the edges' tolerances by what that moves them.
void join_pcurves(const TopoDS_Face &face);
