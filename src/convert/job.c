// The calls of the public interface, behind the barrier.
#include "convert/job.h"

#include "base/barrier.h"

typedef struct {
    M2bJob *job;
    const void *argument;
    JobWork *work;
    JobText *describe; // if there is no work
    M2bStatus status;
    const char *text;
    M2bJob before;
} Call;

static void do_call(void *context) {
    Call *call = context;
    if (call->work)
        call->status = call->work(call->job, call->argument);
    else
        call->text = call->describe(call->job, call->argument);
}

static Arena rolled_back(Arena arena, const Arena *before) {
    arena_rewind(&arena, arena_mark(before));
    memory_free(arena.spare);
    arena.spare = NULL;
    return arena;
}

// Half a result is of no use, and its memory is needed for the report.
static void undo_call(void *context) {
    Call *call = context;
    call->before.arena = rolled_back(call->job->arena, &call->before.arena);
    call->before.scratch = rolled_back(call->job->scratch, &call->before.scratch);
    *call->job = call->before;
}

static bool completes(Call *call, const char *name) {
    call->before = *call->job;
    if (barrier_call(do_call, undo_call, call)) return true;
    run_set_error(&call->job->run, "%s%sout of memory", name, *name ? ": " : "");
    return false;
}

static const char *job_input_name(const M2bJob *job) {
    return job->outcome.input ? input_name(job->outcome.input) : "";
}

static const char *copy_of(M2bJob *job, const void *text) { return kept(job, text); }

const char *job_try_to_keep(M2bJob *job, const char *text, const char *otherwise) {
    Call call = {.job = job, .argument = text, .describe = copy_of, .before = *job};
    return barrier_call(do_call, undo_call, &call) ? call.text : otherwise;
}

M2bStatus job_call(M2bJob *job, const char *name, JobWork *work, const void *argument) {
    Call call = {.job = job, .argument = argument, .work = work};
    if (completes(&call, name ? name : job_input_name(job))) return call.status;
    job->outcome.error = job_try_to_keep(job, job->run.error, "out of memory");
    return M2B_ERROR;
}

const char *job_text(M2bJob *job, JobText *describe, const void *argument) {
    Call call = {.job = job, .argument = argument, .describe = describe};
    return completes(&call, job_input_name(job)) ? call.text : "";
}

typedef struct {
    const M2bJob *job;
    const char *stage;
    double share;
} Progress;

static void tell_host(void *context) {
    const Progress *progress = context;
    progress->job->progress(progress->job->progress_context, progress->stage, progress->share);
}

static void pass_on_progress(void *job, const char *stage, double share) {
    barrier_call_host(tell_host, &(Progress){job, stage, share});
}

void m2b_set_progress(M2bJob *job, M2bProgress *progress, void *context) {
    job->progress = progress;
    job->progress_context = context;
    job->run.on_progress = progress ? pass_on_progress : NULL;
    job->run.context = job;
}
