// The stages of a conversion, as its timings and its progress name them.
#pragma once

#include "base/run.h"

typedef enum {
    STAGE_READ,
    STAGE_MESH,
    STAGE_SEGMENT,
    STAGE_FIT,
    STAGE_INTENT,
    STAGE_FREEFORM,
    STAGE_WIRE,
    STAGE_CHECK,
    STAGE_WRITE,
    STAGE_VERIFY,
    STAGE_COUNT,
} Stage;

const char *stage_name(Stage stage);
// Adds the time since `*since` to a stage, moves `*since` on, and tells what share of the triangles is done.
void charge(const Run *run, double seconds[STAGE_COUNT], Stage stage, double done, double *since);
