// The triangles of the file that no primitive replaces.
#pragma once

#include "mesh/bodies.h"

typedef LIST(Vec3) Corners;

// `replaced` has, for each body, a flag for each of its triangles. A triangle that repair has split stays unless all
// its parts are replaced. One without area, or one that is there twice, holds nothing that could be lost.
Corners find_remainder(Run *run, const Soup *soup, const Bodies *bodies, bool *const *replaced);
