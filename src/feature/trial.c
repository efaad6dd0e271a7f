#include "feature/trial.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

// Seconds of processor time for the building, and more for each feature: many times what it takes if it ends at all.
// An inspection gets more, and a replay that the user asked for far more.
enum { LEAST_SECONDS = 5, SECONDS_A_FEATURE = 1, INSPECTION_SECONDS = 40, REPLAY_SECONDS = 600 };

typedef struct {
    int feature; // that is being built
    bool ended;
    Status status;
    char error[sizeof(Run){0}.error];
    max_align_t result[];
} Shared;

static void limit_seconds(const History *history, int more) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_CPU, &limit) != 0) return;
    const rlim_t seconds = (rlim_t)LEAST_SECONDS + more + SECONDS_A_FEATURE * history->features.count;
    limit.rlim_cur = seconds < limit.rlim_max ? seconds : limit.rlim_max;
    setrlimit(RLIMIT_CPU, &limit);
}

_Noreturn static void work(Run *run, const History *history, Trial trial, Shared *shared) {
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    signal(SIGSEGV, SIG_DFL); // the caller's handlers are not for this
    signal(SIGXCPU, SIG_DFL);
    limit_seconds(history, history->replayed ? REPLAY_SECONDS : 0);
    Model model = {0};
    shared->status = build_history(run, history, &WORLD, &model, &shared->feature);
    if (shared->status == STATUS_OK && trial.inspect) {
        limit_seconds(history, INSPECTION_SECONDS);
        shared->status = trial.inspect(run, &model, trial.context, shared->result);
    }
    memcpy(shared->error, run->error, sizeof shared->error);
    shared->ended = true;
    _exit(0);
}

static Status outcome(Run *run, const History *history, const Shared *shared) {
    if (shared->ended) return shared->status == STATUS_OK ? STATUS_OK : FAIL(run, "%s", shared->error);
    return FAIL(run, "feature %d (%s): OpenCASCADE crashed on it, or did not finish", shared->feature + 1,
                history->features.at[shared->feature].name);
}

Status try_history(Run *run, const History *history, Trial trial) {
    const size_t size = sizeof(Shared) + trial.size;
    Shared *shared = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED) return FAIL(run, "there is no memory to try it in");
    const pid_t child = fork();
    if (child == 0) work(run, history, trial, shared);
    while (child > 0 && waitpid(child, NULL, 0) < 0 && errno == EINTR) continue;
    const Status status =
        child < 0 ? FAIL(run, "no process can be started to try it in") : outcome(run, history, shared);
    if (trial.size) memcpy(trial.result, shared->result, trial.size);
    munmap(shared, size);
    return status;
}
