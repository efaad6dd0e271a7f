// Machine parts by chance: a blank, some bosses, pockets and holes, then fillets and chamfers.
#pragma once

#include "support/solid.h"

#include <stdint.h>

typedef struct {
    const Solid *solid;
    Triangles mesh;
    double scale;       // about 40 mm times this is its size
    const char *recipe; // in words
} RandomPart;

// With one version of OpenCASCADE, a seed always gives the same part.
RandomPart random_part(Arena *arena, uint64_t seed);
