// What the mesh says about each region's face.
#pragma once

#include "brep/check/check.h"

// Measures the regions that have changed since they last were, and keeps that in their states.
void note_expected(Run *run, const Draft *draft);
