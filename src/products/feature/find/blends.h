// Fillets and chamfers. Their faces get no guides and the points in their wedges are left out, so the rest of the
// search sees the sharp edges that they replaced.
#pragma once

#include "products/feature/find/search.h"

// Blends that are not chained are those that a sketch could hold as well.
typedef enum { BLENDS_CHAINED, BLENDS_ALL, BLENDS_NONE, BLEND_CHOICES } BlendChoice;

// Settles the faces that they explain. `barred` marks faces that are no blends, or is NULL.
void settle_blends(Search *search, BlendChoice choice, const bool *barred);
// Whether the blend may have moved the point to the side that it is on.
bool in_wedge(const Part *part, const Wedge *wedge, Vec3 point, bool inside);
