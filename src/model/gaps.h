#pragma once

#include "model/model.h"

// Measures how far each edge is from its faces and its vertices, and sets the tolerances and the faces' gaps by that.
void shell_measure_gaps(Shell *shell);
