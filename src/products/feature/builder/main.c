// The builder: takes one order from the socket that is its standard input, and answers there.
// See products/feature/trial.h.
#include "products/feature/message.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

static Arena arena, scratch;

static void limit_seconds(int seconds) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_CPU, &limit) != 0) return;
    limit.rlim_cur = (rlim_t)seconds < limit.rlim_max ? (rlim_t)seconds : limit.rlim_max;
    setrlimit(RLIMIT_CPU, &limit);
}

// It leaves no core file and no words in the host's output, and ends at its limit whatever the host does with signals.
static void detach(void) {
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    const int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    sigset_t limit;
    sigemptyset(&limit);
    sigaddset(&limit, SIGXCPU);
    sigprocmask(SIG_UNBLOCK, &limit, NULL);
    signal(SIGXCPU, SIG_DFL);
}

static void announce(int feature) {
    send_answer(&arena, STDIN_FILENO, (Answer){.stage = BUILDER_WORKING, .feature = feature});
}

static Status work(Run *run, const Order *order, Answer *answer) {
    limit_seconds(order->building_seconds);
    History history;
    cJSON *json = cJSON_Parse(order->history);
    const Status status = read_history(run, json, &history);
    cJSON_Delete(json);
    TRY(status);
    history.rough = order->rough;
    if (order->standard) history.placement = WORLD;
    Model model = {0};
    TRY(build_history(run, &history, announce, &model, &answer->damage));
    if (!order->standard) answer->model = model;
    if (!order->standard || is_ruin(&answer->damage)) return STATUS_OK;
    limit_seconds(order->all_seconds);
    return compare_replay(run, &model, order->standard, &answer->found);
}

int main(void) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    detach();
    Order order;
    // The parent may have ended before the signal was asked for.
    if (receive_order(&arena, STDIN_FILENO, &order) != DELIVERY_DONE || getppid() != order.parent) return 1;
    Run run = {.arena = &arena, .scratch = &scratch};
    Answer answer = {.stage = BUILDER_FINISHED};
    if (work(&run, &order, &answer) != STATUS_OK) answer.error = run.error;
    _exit(send_answer(&arena, STDIN_FILENO, answer) != DELIVERY_DONE); // nothing needs tidying
}
