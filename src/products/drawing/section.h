// Where a plane cuts the model, as closed contours in the xy plane.
#pragma once

#include "products/drawing/dxf.h"
#include "products/shop/dimensions.h"

// Fails if the plane misses the model.
Status draw_section(Run *run, const Model *model, const Dimensions *dimensions, const CuttingPlane *cut, Dxf *dxf);
