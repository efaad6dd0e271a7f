// The files that can be asked for beside the CAD file.
#pragma once

#include "mesh2brep.h"

typedef enum {
    EXTRA_PRIMITIVES,
    EXTRA_REMAINDER,
    EXTRA_HISTORY,
    EXTRA_SCRIPT,
    EXTRA_CURVES,
    EXTRA_HOLES,
    EXTRA_PREVIEW,
    EXTRA_COUNT
} ExtraKind;

typedef struct {
    const char *option, *role; // the role is followed by the input's name in a message
    M2bStatus (*write)(M2bJob *job, const char *path);
    bool needs_model;
    const char *format; // the only ending that its name may have, or NULL for any
} Extra;

extern const Extra EXTRAS[EXTRA_COUNT];
