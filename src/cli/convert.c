#include "convert.h"

#include "folders.h"
#include "messages.h"
#include "paths.h"
#include "ticker.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// The file beside a mesh may well be the design that the mesh was exported from.
static M2bStatus protect_original(const Task *task, M2bJob *job) {
    static const char why[] = " is there already, and mesh2brep did not write it; give --force or -o";
    if (!task->output || task->may_replace_any || access(task->output, F_OK) != 0 || m2b_wrote(task->output))
        return M2B_OK;
    char *reason = needed(strdup(task->output));
    append(&reason, why, strlen(why));
    m2b_give_up(job, task->input, reason);
    free(reason);
    return M2B_ERROR;
}

static void tell(const Options *options, const Task *task, M2bJob *job, bool written) {
    if (options->verbosity == VERBOSITY_QUIET) return;
    for (int i = 0; m2b_warning(job, i); i++)
        complain(M2B_OK, "%s: warning: %s", input_name(task->input), m2b_warning(job, i));
    if (!written) return;
    const bool named = task->output && !is_stream(task->output);
    fprintf(stderr, "%s: %s\n", named ? task->output : input_name(task->input), m2b_summary(job));
    if (options->verbosity == VERBOSITY_DETAILED) fputs(m2b_details(job), stderr);
}

M2bStatus convert_input(const Options *options, const Task *task, M2bJob *job, int watched) {
    Ticker ticker;
    ticker_start(&ticker, job, input_name(task->input), options->verbosity == VERBOSITY_QUIET ? -1 : watched);
    M2bStatus status = protect_original(task, job);
    for (int i = 0; i < MOST_UNDEFORMED && task->undeformed[i] && status == M2B_OK; i++)
        status = m2b_add_undeformed(job, task->undeformed[i]);
    if (status == M2B_OK) status = options->replay ? m2b_replay(job, task->input) : m2b_convert(job, task->input);
    if (status == M2B_OK && task->expect) status = m2b_expect(job, task->expect);
    if (status == M2B_OK && options->out_dir) make_folders_for(task->output);
    if (status == M2B_OK && task->output) status = m2b_write(job, task->output, task->format);
    for (ExtraKind kind = 0; kind < EXTRA_COUNT && status == M2B_OK; kind++)
        if (task->extras[kind]) status = EXTRAS[kind].write(job, task->extras[kind]);
    ticker_stop(&ticker, job);
    tell(options, task, job, status == M2B_OK);
    for (int i = 0; m2b_difference(job, i); i++)
        complain(M2B_OK, "%s: %s", input_name(task->input), m2b_difference(job, i));
    if (status == M2B_OK) status = m2b_judge(job);
    return status == M2B_OK ? status : complain(status, "%s", m2b_error(job));
}
