#include "batch.h"

#include "convert.h"
#include "folders.h"
#include "messages.h"
#include "paths.h"
#include "progress.h"
#include "worker.h"

#include <errno.h>
#include <poll.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const Options *options;
    const Plan *plan;
    M2bJob *prototype;
    Worker *workers;
    struct pollfd *pipes;
    int jobs, busy, started;
    char **lines; // of the report for all inputs, kept until those before them are known
    int lines_sent;
    Progress progress;
    M2bStatus status;
} Batch;

static M2bStatus worse(M2bStatus a, M2bStatus b) { return a == M2B_OK || b == M2B_ERROR ? b : a; }

static int core_count(void) {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

static void write_report(Batch *batch, const char *path, const char *lines) {
    if (m2b_write_text(batch->prototype, path, lines) != M2B_OK)
        batch->status = complain(M2B_ERROR, "%s", m2b_error(batch->prototype));
}

// Standard output gets each line as soon as its turn has come.
static void record(Batch *batch, const Task *task, Result result) {
    const Plan *plan = batch->plan;
    batch->status = worse(batch->status, result.status);
    progress_count(&batch->progress, result.status);
    if (task->report) write_report(batch, task->report, result.report);
    if (plan->report)
        batch->lines[task - plan->tasks] = result.report;
    else
        free(result.report);
    while (batch->lines_sent < plan->count && batch->lines[batch->lines_sent] && is_stream(plan->report))
        write_report(batch, plan->report, batch->lines[batch->lines_sent++]);
}

// A file appears whole, so it waits for the last line.
static void write_report_file(Batch *batch) {
    size_t size = 1;
    for (int i = 0; i < batch->plan->count; i++) size += strlen(batch->lines[i]);
    char *text = needed(calloc(size, 1)), *end = text;
    for (int i = 0; i < batch->plan->count; i++) end = stpcpy(end, batch->lines[i]);
    write_report(batch, batch->plan->report, text);
    free(text);
}

// If the system has no process to spare, the input waits for one that is running.
static void start_workers(Batch *batch) {
    for (int w = 0; w < batch->jobs && batch->started < batch->plan->count; w++) {
        if (batch->workers[w].task) continue;
        const Task *task = &batch->plan->tasks[batch->started];
        if (worker_start(&batch->workers[w], batch->options, task, batch->prototype, !batch->plan->batch))
            batch->busy++;
        else if (batch->busy)
            return;
        else
            record(batch, task, result_of_failure(task, "cannot start a process for it", strerror(errno)));
        batch->started++;
    }
}

static void hear_workers(Batch *batch) {
    for (int w = 0; w < batch->jobs; w++)
        batch->pipes[w] = (struct pollfd){.fd = batch->workers[w].task ? batch->workers[w].pipe : -1, .events = POLLIN};
    progress_show(&batch->progress);
    // Should poll fail, reading each pipe in turn is slower but as good.
    const bool polled = poll(batch->pipes, (nfds_t)batch->jobs, -1) > 0;
    progress_hide(&batch->progress);
    for (int w = 0; w < batch->jobs; w++) {
        const Task *task = batch->workers[w].task;
        if (!task || (polled && !batch->pipes[w].revents) || worker_listen(&batch->workers[w])) continue;
        record(batch, task, worker_finish(&batch->workers[w]));
        batch->busy--;
    }
}

static M2bStatus run_workers(const Options *options, const Plan *plan, M2bJob *prototype, int jobs) {
    Batch batch = {.options = options,
                   .plan = plan,
                   .prototype = prototype,
                   .workers = needed(calloc((size_t)jobs, sizeof *batch.workers)),
                   .pipes = needed(calloc((size_t)jobs, sizeof *batch.pipes)),
                   .jobs = jobs,
                   .lines = needed(calloc((size_t)plan->count, sizeof *batch.lines)),
                   .progress = progress_new(options, plan)};
    while (batch.progress.done < plan->count) {
        start_workers(&batch);
        if (batch.busy) hear_workers(&batch);
    }
    if (plan->report && !is_stream(plan->report)) write_report_file(&batch);
    progress_sum_up(&batch.progress);
    for (int i = 0; i < plan->count; i++) free(batch.lines[i]);
    free(batch.lines);
    free(batch.pipes);
    free(batch.workers);
    return batch.status;
}

M2bStatus run_batch(const Options *options, const Plan *plan, M2bJob *prototype) {
    if (options->out_dir) {
        char *inside = path_within(options->out_dir, ""); // a report may go there, even if no part does
        make_folders_for(inside);
        free(inside);
    }
    const int wanted = options->jobs ? options->jobs : core_count();
    const int processes = plan->count > 0 && plan->count < wanted ? plan->count : wanted;
    m2b_set_threads(prototype, wanted / processes);
    // A lone input needs a process of its own only if a report must outlive it.
    return plan->batch || options->report ? run_workers(options, plan, prototype, processes)
                                          : convert_input(options, plan->tasks, prototype, STDERR_FILENO);
}
