// Flat parts as closed contours in the xy plane, for a cutter.
#pragma once

#include "products/report/drawing_dxf.h"

// Fails if a body is not flat, and says why.
Status draw_flat(Run *run, const Model *model, Dxf *dxf);
