// Tells the fittings of a tube from its rings.
#pragma once

#include "recognise/plant/tube.h"

// The one that begins at a ring, as long as it can be. False if not even one band fits.
bool fitting_from(const Tube *tube, int first, Fitting *fitting);
