#include "batch.h"

#include "convert.h"
#include "messages.h"
#include "paths.h"

#include <stdlib.h>
#include <string.h>

static M2bStatus worse(M2bStatus a, M2bStatus b) { return a == M2B_OK || b == M2B_ERROR ? b : a; }

static M2bStatus write_report(M2bJob *job, const char *path, const char *lines) {
    const M2bStatus status = m2b_write_text(job, path, lines);
    return status == M2B_OK ? status : complain(status, "%s", m2b_error(job));
}

// A report file appears whole, so its lines wait in `pending`. Standard output gets each line as soon as it is known.
static M2bStatus report(const Plan *plan, const Task *task, M2bJob *job, char **pending) {
    if (!task->report && !plan->report) return M2B_OK;
    char *line = needed(strdup(m2b_report(job)));
    append(&line, "\n", 1);
    M2bStatus status = M2B_OK;
    if (task->report || is_stream(plan->report))
        status = write_report(job, task->report ? task->report : plan->report, line);
    else
        append(pending, line, strlen(line));
    free(line);
    return status;
}

M2bStatus run_batch(const Options *options, const Plan *plan, M2bJob *prototype) {
    M2bStatus status = M2B_OK;
    char *pending = NULL;
    for (const Task *task = plan->tasks; task < plan->tasks + plan->count; task++) {
        M2bJob *job = needed(m2b_job_like(prototype));
        status = worse(status, convert_input(options, task, job));
        status = worse(status, report(plan, task, job, &pending));
        m2b_job_free(job);
    }
    if (pending) status = worse(status, write_report(prototype, plan->report, pending));
    free(pending);
    return status;
}
