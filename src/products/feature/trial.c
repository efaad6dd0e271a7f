#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for environ
#include "products/feature/trial.h"

#include "base/image.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

// Seconds of processor time, each many times what the work takes if it ends at all.
enum {
    LEAST_SECONDS = 5,       // to build a history
    SECONDS_A_FEATURE = 1,   // more for each feature
    COMPARISON_SECONDS = 40, // more to compare it with the part
    REPLAY_SECONDS = 600,    // more for a replay that the user asked for
};
// A builder that uses no processor time is given up after this many times as long by the clock. So a busy machine gives
// the same history as an idle one.
enum { PATIENCE = 10 };
static const double LEAST_WAIT = 1e-3; // seconds; none at all would mean for ever

extern const Image BUILDER_IMAGE;

// Runs it with `socket` as its standard input. Gives 0, or an errno.
static int start_builder(int socket, pid_t *builder) {
    ImageFile file;
    if (!image_open(&BUILDER_IMAGE, "mesh2brep-builder", &file)) return errno;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    int fault = posix_spawn_file_actions_adddup2(&actions, socket, STDIN_FILENO);
    if (!fault) fault = posix_spawn(builder, file.path, &actions, NULL, (char *[]){"mesh2brep-builder", NULL}, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(file.descriptor);
    return fault;
}

static void wait_at_most(int socket, const Order *order, double deadline) {
    const double patience = PATIENCE * order->all_seconds;
    const double seconds = deadline > 0 ? clamp(deadline - clock_now(), LEAST_WAIT, patience) : patience;
    const struct timeval time = {(time_t)seconds, (suseconds_t)(1e6 * fmod(seconds, 1))};
    setsockopt(socket, SOL_SOCKET, SO_SNDTIMEO, &time, sizeof time);
    setsockopt(socket, SOL_SOCKET, SO_RCVTIMEO, &time, sizeof time);
}

// Leaves the last answer that came. It is the final one unless the builder has ended early, fallen silent or run late.
static Delivery converse(Run *run, int socket, const Order *order, Answer *answer) {
    wait_at_most(socket, order, run->deadlines.end);
    Delivery delivery = send_order(run->arena, socket, *order);
    while (delivery == DELIVERY_DONE && answer->stage != BUILDER_FINISHED) {
        wait_at_most(socket, order, run->deadlines.end);
        delivery = is_past(run->deadlines.end) ? DELIVERY_LATE : receive_answer(run->arena, socket, answer);
    }
    return delivery;
}

static Status outcome(Run *run, const History *history, const Answer *answer) {
    if (answer->stage == BUILDER_FINISHED) return answer->error ? FAIL(run, "%s", answer->error) : STATUS_OK;
    if (is_past(run->deadlines.end)) return FAIL(run, "no time was left for it");
    if (answer->stage == BUILDER_STARTING) return FAIL(run, "the process that builds it ended before it began");
    return FAIL(run, "feature %d (%s): OpenCASCADE crashed on it, ran out of memory or did not finish",
                answer->feature + 1, history->features.at[answer->feature].name);
}

typedef struct {
    int socket;
    pid_t id; // 0 if it did not start
    bool busy;
} Builder;

// One that has ended is not killed: the host may have reaped it, and its id may be another's.
static void dismiss(const Builder *builder) {
    if (builder->busy) kill(builder->id, SIGKILL);
    close(builder->socket);
    while (builder->id && waitpid(builder->id, NULL, 0) < 0 && errno == EINTR) continue;
}

Status try_history(Run *run, const History *history, const char *text, Standard *standard, Answer *answer) {
    const int seconds =
        LEAST_SECONDS + SECONDS_A_FEATURE * history->features.count + (history->replayed ? REPLAY_SECONDS : 0);
    const Order order = {.parent = getpid(),
                         .building_seconds = seconds,
                         .all_seconds = seconds + COMPARISON_SECONDS,
                         .history = text,
                         .rough = history->rough,
                         .standard = standard};
    *answer = (Answer){0};
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return FAIL(run, "no process can be started to build it: %s", strerror(errno));
    __attribute__((cleanup(dismiss))) Builder builder = {.socket = ends[0]};
    const int fault = start_builder(ends[1], &builder.id);
    close(ends[1]);
    if (fault) return FAIL(run, "no process can be started to build it: %s", strerror(fault));
    builder.busy = true; // and stays so if memory runs out
    builder.busy = converse(run, ends[0], &order, answer) == DELIVERY_LATE;
    return outcome(run, history, answer);
}
