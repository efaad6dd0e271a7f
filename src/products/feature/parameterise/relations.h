// Ties the datums of different features together.
#pragma once

#include "products/feature/parameterise/skeleton.h"

// What touches goes on touching: without this, a change would open slits and leave slivers.
void tie_touching(Skeleton *skeleton);
// Gives the places of fillets, chamfers and shells their slots. They follow what is there, so this comes last.
void tie_places(Skeleton *skeleton);
