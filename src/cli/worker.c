#include "worker.h"

#include "messages.h"
#include "paths.h"

#include <stdlib.h>
#include <string.h>

enum { READ_BYTES = 1 << 16 };

Errno worker_assign(Worker *worker, Assignment assignment) {
    *worker = (Worker){.started = steady_seconds()};
    const Errno error = worker_start(errand_of(&assignment), &worker->process);
    if (!error) worker->task = assignment.task;
    return error;
}

bool worker_listen(Worker *worker) {
    worker->heard = needed(realloc(worker->heard, worker->size + READ_BYTES + 1));
    const size_t got = worker_read(&worker->process, worker->heard + worker->size, READ_BYTES);
    worker->size += got;
    worker->heard[worker->size] = '\0';
    return got > 0;
}

Result result_of_refusal(const Task *task, const char *reason) {
    M2bJob *job = needed(m2b_job_new());
    m2b_give_up(job, task->input, reason);
    const Result result = {
        .status = M2B_ERROR, .verdict = M2B_NO_VERDICT, .report = needed(strdup(needed_text(m2b_report(job))))};
    m2b_job_free(job);
    return result;
}

Result result_of_failure(const Task *task, const char *what, const char *why) {
    const char *const words[] = {input_name(task->input), ": ", what, ": ", why};
    char *reason = NULL;
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) append(&reason, words[i], strlen(words[i]));
    complain(M2B_ERROR, "%s", reason);
    const Result result = result_of_refusal(task, reason);
    free(reason);
    return result;
}

static Result result_of(const Worker *worker, Ending ending) {
    if (ending.cause && interrupt_received()) return (Result){.status = M2B_ERROR, .verdict = M2B_NO_VERDICT};
    if (ending.cause) return result_of_failure(worker->task, "the conversion was ended by a signal", ending.cause);
    const size_t report_at = strlen(worker->heard) + 2;
    const char *report = report_at < worker->size ? worker->heard + report_at : "", *end = strchr(report, '\n');
    if (end && ending.code <= M2B_UNMET)
        return (Result){.status = (M2bStatus)ending.code,
                        .verdict = (M2bVerdict)(worker->heard[report_at - 1] - '0'),
                        .report = copy_of(report, (size_t)(end - report)),
                        .picture = copy_of(end + 1, strcspn(end + 1, "\n"))};
    return result_of_failure(worker->task, "the conversion stopped early",
                             strstr(worker->heard, "out of memory") ? "out of memory" : "no result");
}

Result worker_finish(Worker *worker) {
    const Ending ending = worker_wait(&worker->process);
    // What it left in the channel is there by now. A process that it started may keep that open for longer.
    while (worker_listen(worker)) continue;
    worker_close(&worker->process);
    say_lines(worker->heard);
    Result result = result_of(worker, ending);
    result.seconds = steady_seconds() - worker->started;
    free(worker->heard);
    *worker = (Worker){0};
    return result;
}
