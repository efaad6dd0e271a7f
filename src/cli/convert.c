#include "convert.h"

#include "messages.h"
#include "obstacles.h"
#include "paths.h"
#include "ticker.h"

static void tell(const Options *options, const Task *task, M2bJob *job, bool written) {
    if (options->verbosity == VERBOSITY_QUIET) return;
    for (int i = 0; m2b_warning(job, i); i++)
        complain(M2B_OK, "%s: warning: %s", input_name(task->input), m2b_warning(job, i));
    if (!written) return;
    const bool named = task->output && !is_stream(task->output);
    say("%s: %s", named ? task->output : input_name(task->input), needed_text(m2b_summary(job)));
    if (options->verbosity == VERBOSITY_DETAILED) say_lines(needed_text(m2b_details(job)));
}

M2bStatus convert_input(const Options *options, const Task *task, M2bJob *job, int watched) {
    Ticker ticker;
    ticker_start(&ticker, job, input_name(task->input), options->verbosity == VERBOSITY_QUIET ? -1 : watched);
    M2bStatus status = task->format == M2B_STEP ? M2B_OK : m2b_set(job, "check.every_face", "true");
    for (int i = 0; i < MOST_UNDEFORMED && task->undeformed[i] && status == M2B_OK; i++)
        status = m2b_add_undeformed(job, task->undeformed[i]);
    for (int i = 0; i < options->change_count && status == M2B_OK; i++)
        status = m2b_set_parameter(job, options->changes[i].key, options->changes[i].value);
    if (status == M2B_OK) status = options->replay ? m2b_replay(job, task->input) : m2b_convert(job, task->input);
    if (status == M2B_OK && task->expect)
        status = task->reference ? m2b_expect_from(job, task->reference, task->index) : m2b_expect(job, task->expect);
    // Once more, since a file may have been saved meanwhile, and some can only be told by the result.
    if (status == M2B_OK) status = check_outputs(task, job);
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
