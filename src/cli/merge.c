#include "merge.h"

#include "clashes.h"
#include "messages.h"

#include <stdlib.h>

static M2bStatus check_clashes(const Options *options) {
    FileUse *uses = needed(calloc((size_t)options->input_count + (size_t)options->config_count + 1, sizeof *uses));
    size_t count = 0;
    for (int i = 0; i < options->config_count; i++)
        uses[count++] = (FileUse){options->configs[i], "the config", "", false};
    for (int i = 0; i < options->input_count; i++)
        uses[count++] = (FileUse){options->inputs[i], "the input ", options->inputs[i], false};
    uses[count++] = (FileUse){options->report, "the merged report", "", true};
    const M2bStatus status = refuse_clashes(uses, count);
    free(uses);
    return status;
}

M2bStatus merge_inputs(const Options *options, M2bJob *job) {
    if (check_clashes(options) != M2B_OK) return M2B_USAGE;
    if (m2b_merge_reports(job, options->report, options->inputs, options->input_count) != M2B_OK)
        return complain(M2B_ERROR, "%s", m2b_error(job));
    for (int i = 0; m2b_warning(job, i) && options->verbosity != VERBOSITY_QUIET; i++)
        complain(M2B_OK, "warning: %s", m2b_warning(job, i));
    return M2B_OK;
}
