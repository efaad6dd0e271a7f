// A model as a file of any format.
#pragma once

#include "exchange/kernel/kernel.h"
#include "exchange/step/step.h"

static inline Status write_cad(Run *run, const Model *model, CadFormat format, const OutputConfig *config,
                               Bytes *file) {
    if (format != FORMAT_STEP) return kernel_write(run, model, format, config, file);
    *file = step_file(run->arena, model, config);
    return STATUS_OK;
}
