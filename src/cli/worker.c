#include "worker.h"

#include "convert.h"
#include "interrupts.h"
#include "messages.h"
#include "paths.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { READ_BYTES = 1 << 16 };

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static _Noreturn void work(const int ends[2], pid_t parent, const Options *options, const Task *task,
                           const M2bJob *prototype, bool alone) {
    // Not SIGKILL: a file that is being put in place must be finished or removed first.
    signal(SIGTERM, SIG_DFL);
    interrupts_resume();
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (getppid() != parent) _exit(M2B_ERROR);
    const int watched = alone && ends[0] != STDERR_FILENO && ends[1] != STDERR_FILENO ? dup(STDERR_FILENO) : -1;
    close(ends[0]);
    if (ends[1] != STDERR_FILENO) {
        dup2(ends[1], STDERR_FILENO);
        close(ends[1]);
    }
    M2bJob *job = needed(m2b_job_like(prototype));
    const M2bStatus status = convert_input(options, task, job, watched);
    fprintf(stderr, "%c%d%s\n%s\n", '\0', m2b_verdict(job), wants_reports(options) ? needed_text(m2b_report(job)) : "",
            options->overview ? m2b_picture(job) : "");
    m2b_job_free(job);
    exit((int)status);
}

bool worker_start(Worker *worker, const Options *options, const Task *task, const M2bJob *prototype, bool alone) {
    int ends[2];
    if (pipe(ends) != 0) return false;
    const double started = seconds_now();
    const pid_t parent = getpid(), process = fork();
    if (process == 0) work(ends, parent, options, task, prototype, alone);
    close(ends[1]);
    if (process < 0)
        close(ends[0]);
    else
        *worker = (Worker){.task = task, .process = process, .pipe = ends[0], .started = started};
    return process > 0;
}

bool worker_listen(Worker *worker) {
    worker->heard = needed(realloc(worker->heard, worker->size + READ_BYTES + 1));
    const ssize_t got = read(worker->pipe, worker->heard + worker->size, READ_BYTES);
    if (got > 0) worker->size += (size_t)got;
    worker->heard[worker->size] = '\0';
    return got > 0 || (got < 0 && errno == EINTR);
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

static Result result_of(const Worker *worker, int ending) {
    if (WIFSIGNALED(ending) && interrupt_received()) return (Result){.status = M2B_ERROR, .verdict = M2B_NO_VERDICT};
    if (WIFSIGNALED(ending))
        return result_of_failure(worker->task, "the conversion was ended by a signal", strsignal(WTERMSIG(ending)));
    const size_t report_at = strlen(worker->heard) + 2;
    const int code = WEXITSTATUS(ending);
    const char *report = report_at < worker->size ? worker->heard + report_at : "", *end = strchr(report, '\n');
    if (end && code <= M2B_UNMET)
        return (Result){.status = (M2bStatus)code,
                        .verdict = (M2bVerdict)(worker->heard[report_at - 1] - '0'),
                        .report = needed(strndup(report, (size_t)(end - report))),
                        .picture = needed(strndup(end + 1, strcspn(end + 1, "\n")))};
    return result_of_failure(worker->task, "the conversion stopped early",
                             strstr(worker->heard, "out of memory") ? "out of memory" : "no result");
}

Result worker_finish(Worker *worker) {
    int ending = 0;
    while (waitpid(worker->process, &ending, 0) < 0 && errno == EINTR) continue;
    // What it left in the pipe is there by now. A process that it started may keep the pipe open for longer.
    fcntl(worker->pipe, F_SETFL, O_NONBLOCK);
    while (worker_listen(worker)) continue;
    close(worker->pipe);
    say_lines(worker->heard);
    Result result = result_of(worker, ending);
    result.seconds = seconds_now() - worker->started;
    free(worker->heard);
    *worker = (Worker){0};
    return result;
}
