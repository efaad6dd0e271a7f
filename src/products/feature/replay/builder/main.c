// The builder: takes orders from the socket that is its standard input, and answers there.
// See products/feature/replay/trial.h.
#include "exchange/kernel/operations.h"
#include "products/feature/recipe/read.h"
#include "products/feature/replay/message.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

static const double LEAST_ALARM = 1e-3, MOST_ALARM = 1e6; // seconds; 0 would mean none

static Arena arena, scratch;
static Order order;
static int at_hand;  // the feature
static double start; // of the order, in processor time
// The last words, which are ready before the signal comes, since no handler could make them.
static Bytes late_answer;

static double seconds_used(void) { return (double)clock() / CLOCKS_PER_SEC - start; }

static void give_up(int number) {
    send(STDIN_FILENO, late_answer.at, late_answer.size, MSG_NOSIGNAL);
    _exit(number);
}

static void set_alarm(double seconds) {
    setitimer(ITIMER_PROF, &(struct itimerval){.it_value = {(time_t)seconds, (suseconds_t)(1e6 * fmod(seconds, 1))}},
              NULL);
}

static void begin_step(int feature, double most) {
    set_alarm(0);
    at_hand = feature;
    const double used = seconds_used(), seconds = clamp(lesser(most, order.seconds - used), LEAST_ALARM, MOST_ALARM);
    send_answer(&arena, STDIN_FILENO, (Answer){.stage = BUILDER_WORKING, .feature = feature, .seconds = used});
    late_answer = answer_bytes(&arena, (Answer){.stage = BUILDER_LATE, .feature = feature, .seconds = used + seconds});
    set_alarm(seconds);
}

static void announce(int feature) { begin_step(feature, order.step_seconds); }

// It leaves no core file and no words in the host's output, and ends at its limit whatever the host does with signals.
static void detach(void) {
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    const int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    sigset_t limit;
    sigemptyset(&limit);
    sigaddset(&limit, SIGPROF);
    sigprocmask(SIG_UNBLOCK, &limit, NULL);
    sigaction(SIGPROF, &(struct sigaction){.sa_handler = give_up}, NULL);
}

static Status replay(Run *run, Answer *answer) {
    History stored, history;
    cJSON *json = cJSON_Parse(order.history);
    Status status = read_history(run, json, &stored);
    if (status == STATUS_OK) status = read_edited(run, json, &stored, order.changes, &history);
    cJSON_Delete(json);
    TRY(status);
    history.rough = order.rough;
    TRY(build_history(run, &history, announce, &answer->built));
    if (!order.standard || is_ruin(&answer->built.damage)) return STATUS_OK;
    begin_step(history.features.count - 1, INFINITY);
    status = compare_replay(run, &answer->built, &history.placement, order.standard, &answer->found);
    answer->built.model = (Model){0};
    return status;
}

static Status remove_faces(Run *run, Answer *answer) {
    announce(0);
    answer->removed = order.removed;
    return kernel_remove_faces(run, &order.solid, order.removed.at, &answer->built.model);
}

int main(void) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    detach();
    // The parent may have ended before the signal was asked for.
    while (receive_order(&arena, STDIN_FILENO, &order) == DELIVERY_DONE && getppid() == order.parent) {
        Run run = {.arena = &arena, .scratch = &scratch};
        Answer answer = {.stage = BUILDER_FINISHED};
        if ((order.history ? replay : remove_faces)(&run, &answer) != STATUS_OK) answer.error = run.error;
        set_alarm(0);
        answer.feature = at_hand;
        answer.seconds = seconds_used();
        start += answer.seconds;
        send_answer(&arena, STDIN_FILENO, answer);
        arena_free(&arena);
    }
    _exit(0); // nothing needs tidying
}
