#include "batch.h"

#include "convert.h"
#include "listings.h"
#include "messages.h"
#include "paths.h"
#include "progress.h"
#include "worker.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const Options *options;
    const Plan *plan;
    M2bJob *prototype;
    Worker *workers;
    const Child **running; // for each worker its process, or NULL
    int threads;           // of each
    int jobs, busy, started;
    Result *results; // for each task; without a report until it is done
    int lines_sent;
    Progress progress;
    M2bStatus status;
} Batch;

static M2bStatus worse(M2bStatus a, M2bStatus b) { return a == M2B_OK || b == M2B_ERROR ? b : a; }

static void write_report(Batch *batch, const char *path, const char *text) {
    if (m2b_write_text(batch->prototype, path, text) != M2B_OK)
        batch->status = complain(M2B_ERROR, "%s", m2b_error(batch->prototype));
}

static void write_line(Batch *batch, const char *path, const char *line) {
    char *text = needed(strdup(line));
    append(&text, "\n", 1);
    write_report(batch, path, text);
    free(text);
}

// Wrong usage writes nothing, even if only the worker could tell, as with a parameter that a history does not have.
static bool is_misuse(const Batch *batch) { return !batch->plan->batch && batch->status == M2B_USAGE; }

// Standard output gets each line as soon as its turn has come, but for the last, which has the checksum of them all.
static void record(Batch *batch, const Task *task, Result result) {
    const Plan *plan = batch->plan;
    if (!result.report) return;
    batch->status = worse(batch->status, result.status);
    progress_count(&batch->progress, result.status, result.verdict);
    batch->results[task->index] = result;
    if (task->report && !is_misuse(batch)) write_line(batch, task->report, result.report);
    while (plan->report && is_stream(plan->report) && batch->lines_sent < plan->count - 1 &&
           batch->results[batch->lines_sent].report)
        write_line(batch, plan->report, batch->results[batch->lines_sent++].report);
}

// A file appears whole, so it waits for the last line.
static void finish_report(Batch *batch) {
    const Plan *plan = batch->plan;
    const char **lines = needed(calloc((size_t)plan->count, sizeof *lines));
    for (int i = 0; i < plan->count; i++) lines[i] = batch->results[i].report;
    const char *text = needed_text(m2b_join_reports(batch->prototype, lines, plan->count));
    for (int i = 0; i < batch->lines_sent; i++) text += strlen(batch->results[i].report) + 1;
    write_report(batch, plan->report, text);
    free(lines);
}

static void write_common_files(Batch *batch) {
    const Plan *plan = batch->plan;
    for (int i = 0; i < plan->count; i++)
        if (!batch->results[i].report)
            batch->results[i] = result_of_refusal(&plan->tasks[i], "the run was interrupted before it was done");
    if (plan->report) finish_report(batch);
    batch->status = worse(batch->status, write_listings(batch->options, plan, batch->results, batch->prototype));
}

static void refuse_hopeless(Batch *batch) {
    for (const Task *task = batch->plan->tasks; task < batch->plan->tasks + batch->plan->count; task++) {
        if (!task->obstacle) continue;
        complain(M2B_ERROR, "%s", task->obstacle);
        record(batch, task, result_of_refusal(task, task->obstacle));
    }
}

// If the system has no process to spare, the input waits for one that is running.
static void start_workers(Batch *batch) {
    for (int w = 0; w < batch->jobs; w++) {
        while (batch->started < batch->plan->count && batch->results[batch->started].report) batch->started++;
        if (batch->workers[w].task || batch->started == batch->plan->count) continue;
        const Task *task = &batch->plan->tasks[batch->started];
        const Assignment assignment = {batch->options, batch->plan, task, batch->prototype, batch->threads};
        const Errno error = worker_assign(&batch->workers[w], assignment);
        if (!error)
            batch->busy++;
        else if (batch->busy)
            return;
        else
            record(batch, task, result_of_failure(task, "cannot start a process for it", strerror(error)));
        batch->started++;
    }
}

static void hear_worker(Batch *batch) {
    for (int w = 0; w < batch->jobs; w++)
        batch->running[w] = batch->workers[w].task ? &batch->workers[w].process : NULL;
    progress_show(&batch->progress);
    const int w = worker_await(batch->running, batch->jobs);
    progress_hide(&batch->progress);
    if (w < 0 || worker_listen(&batch->workers[w])) return;
    const Task *task = batch->workers[w].task;
    record(batch, task, worker_finish(&batch->workers[w]));
    batch->busy--;
}

// One that has just finished still counts.
static void stop_workers(Batch *batch) {
    for (int w = 0; w < batch->jobs; w++)
        if (batch->workers[w].task) worker_stop(&batch->workers[w].process);
    for (int w = 0; w < batch->jobs; w++) {
        const Task *task = batch->workers[w].task;
        if (task) record(batch, task, worker_finish(&batch->workers[w]));
    }
}

static M2bStatus run_workers(const Options *options, const Plan *plan, M2bJob *prototype, int jobs, int threads) {
    Batch batch = {.options = options,
                   .plan = plan,
                   .prototype = prototype,
                   .workers = needed(calloc((size_t)jobs, sizeof *batch.workers)),
                   .running = needed(calloc((size_t)jobs, sizeof(const Child *))),
                   .threads = threads,
                   .jobs = jobs,
                   .results = needed(calloc((size_t)plan->count, sizeof *batch.results)),
                   .progress = progress_new(options, plan)};
    interrupts_put_off();
    refuse_hopeless(&batch);
    while (batch.progress.done < plan->count && !interrupt_received()) {
        start_workers(&batch);
        if (batch.busy) hear_worker(&batch);
    }
    stop_workers(&batch);
    if (batch.progress.done && !is_misuse(&batch)) write_common_files(&batch);
    if (batch.progress.done < plan->count)
        complain(M2B_ERROR, "interrupted with %d of %d inputs done", batch.progress.done, plan->count);
    interrupts_resume();
    progress_sum_up(&batch.progress);
    for (int i = 0; i < plan->count; i++) {
        free(batch.results[i].report);
        free(batch.results[i].picture);
    }
    free(batch.results);
    free(batch.running);
    free(batch.workers);
    return batch.status;
}

static M2bStatus convert_here(const Options *options, const Task *task, M2bJob *job, int threads) {
    if (task->obstacle) return complain(M2B_ERROR, "%s", task->obstacle);
    m2b_set_threads(job, threads);
    return convert_input(options, task, job, STANDARD_ERROR);
}

M2bStatus run_batch(const Options *options, const Plan *plan, M2bJob *prototype) {
    const int wanted = options->jobs ? options->jobs : core_count();
    const int processes = plan->count > 0 && plan->count < wanted ? plan->count : wanted;
    // A lone input needs a process of its own only if a report must outlive it.
    const M2bStatus status = plan->batch || wants_reports(options)
                                 ? run_workers(options, plan, prototype, processes, wanted / processes)
                                 : convert_here(options, plan->tasks, prototype, wanted);
    return worse(status, plan->lost.count ? M2B_UNMET : M2B_OK);
}
