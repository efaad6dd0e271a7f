// Finds the files that one run would use in two ways, under whatever names.
#pragma once

#include "mesh2brep.h"

#include <stddef.h>

typedef struct {
    const char *path;
    const char *role, *owner; // for a message, one after the other
    bool written;
} FileUse;

// M2B_USAGE, with a message, if a written file has another use too, or standard input has two readers.
M2bStatus refuse_clashes(const FileUse *uses, size_t count);
