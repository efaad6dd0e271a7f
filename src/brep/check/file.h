// Reads a written file back, and compares it with its model.
#pragma once

#include "exchange/kernel/kernel.h"
#include "mesh/bodies.h"

// Delicate faces are tried as STEP only, so a file of another format that has any must be read back.
bool needs_file_check(const Model *model, Scale scale, CadFormat format);
// OpenCASCADE's readers take time by the square of a file's bodies and cavities. So a model of very many is written
// again in lots, and those are read in its place.
Status check_file(Run *run, const Model *model, Scale scale, const Config *config, Bytes file, CadFormat format);
