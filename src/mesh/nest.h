// A body is a cavity if it lies in a solid and faces the other way. Any other must face outwards.
#pragma once

#include "mesh/bodies.h"

// Sets `cavity_of` of the bodies from `first` on, and turns those that are inside out.
void nest_bodies(Run *run, Bodies *bodies, int first);
