// STEP straight from the model. OpenCASCADE's writer takes forty times as long, and 18 kB for each face, so no time
// limit could hold with it.
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

#include "base/config.h"
#include "base/text.h"
#include "model/model.h"

// Every CAD file that we write has these words near its start.
#define FILE_SIGNATURE "Written by mesh2brep"

// The same model always gives the same bytes.
Bytes step_file(Arena *arena, const Model *model, const OutputConfig *config);

#ifdef __cplusplus
}
#endif
