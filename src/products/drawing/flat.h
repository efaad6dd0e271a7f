// Each body's outline, its holes and its pockets, as closed contours in the xy plane.
#pragma once

#include "products/drawing/dxf.h"

// Warns of the faces that such a drawing cannot show.
Status draw_flat(Run *run, const Model *model, Dxf *dxf);
