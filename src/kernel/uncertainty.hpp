#pragma once

#include "kernel/kernel.h"

// What a file declares of a shell: the distance within which its vertices, edges and faces meet. In millimetres.
double uncertainty_of(const Shell &shell);
