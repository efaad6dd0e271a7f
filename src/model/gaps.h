// The gaps between the faces, edges and vertices of a shell.
#pragma once

#include "model/model.h"

// Sets the tolerances of all edges and vertices, and the gaps of the faces, to what there is: `least` or more.
void measure_gaps(Shell *shell, double least);
