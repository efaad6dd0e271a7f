#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for environ
#include "products/feature/replay/trial.h"

#include "base/image.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

// A builder that uses no processor time is given up after this many times as long by the clock.
enum { PATIENCE = 10 };
static const double LEAST_PATIENCE = 30, LEAST_WAIT = 1e-3; // seconds; none at all would mean for ever

extern const Image BUILDER_IMAGE;

// Runs it with `socket` as its standard input. Gives 0, or an errno.
static int spawn_builder(int socket, pid_t *builder) {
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

static int start_builder(Builder *builder) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) return errno;
    builder->socket = ends[0];
    const int fault = spawn_builder(ends[1], &builder->id);
    close(ends[1]);
    if (fault) close(ends[0]);
    if (fault) builder->id = 0;
    return fault;
}

// One that has ended is not killed: the host may have reaped it, and its id may be another's. An idle one ends when its
// socket closes.
void builder_dismiss(Builder *builder) {
    if (!builder->id) return;
    if (builder->busy) kill(builder->id, SIGKILL);
    shutdown(builder->socket, SHUT_RDWR);
    close(builder->socket);
    while (waitpid(builder->id, NULL, 0) < 0 && errno == EINTR) continue;
    builder->id = 0;
}

double work_seconds(const Builder *builder) {
    struct timespec own;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &own);
    return builder->spent + (double)own.tv_sec + 1e-9 * (double)own.tv_nsec;
}

static void wait_at_most(int socket, const Order *order, double deadline) {
    const double patience = LEAST_PATIENCE + PATIENCE * order->seconds;
    const double seconds = deadline > 0 ? clamp(deadline - clock_now(), LEAST_WAIT, patience) : patience;
    const struct timeval time = {(time_t)seconds, (suseconds_t)(1e6 * fmod(seconds, 1))};
    setsockopt(socket, SOL_SOCKET, SO_SNDTIMEO, &time, sizeof time);
    setsockopt(socket, SOL_SOCKET, SO_RCVTIMEO, &time, sizeof time);
}

// Leaves the last answer that came. It is the final one unless the builder has ended early, fallen silent or run late.
static Delivery converse(Run *run, int socket, const Order *order, Answer *answer) {
    wait_at_most(socket, order, run->deadlines.end);
    Delivery delivery = send_order(run->arena, socket, *order);
    while (delivery == DELIVERY_DONE && answer->stage < BUILDER_FINISHED) {
        wait_at_most(socket, order, run->deadlines.end);
        delivery = is_past(run->deadlines.end) ? DELIVERY_LATE : receive_answer(run->arena, socket, answer);
    }
    return delivery;
}

// STATUS_OK too if the builder did not live to finish.
static Status place_order(Run *run, Builder *builder, Order order, Answer *answer) {
    *answer = (Answer){0};
    if (is_spent(run, builder)) return FAIL(run, "no time was left for it");
    const int fault = builder->id ? 0 : start_builder(builder);
    if (fault) return FAIL(run, "no process can be started to build it: %s", strerror(fault));
    order.parent = getpid();
    order.seconds = builder->until - work_seconds(builder);
    builder->busy = true; // and stays so if memory runs out
    builder->busy = converse(run, builder->socket, &order, answer) == DELIVERY_LATE;
    builder->spent += answer->seconds;
    if (answer->stage == BUILDER_FINISHED) return answer->error ? FAIL(run, "%s", answer->error) : STATUS_OK;
    builder_dismiss(builder);
    if (is_spent(run, builder)) return FAIL(run, "no time was left for it");
    return answer->stage == BUILDER_STARTING ? FAIL(run, "the process that builds it ended before it began")
                                             : STATUS_OK;
}

static const char LOST[] = "OpenCASCADE crashed on it, ran out of memory or did not finish";

Status try_history(Run *run, Builder *builder, const History *history, Order order, Answer *answer) {
    order.rough = history->rough;
    TRY(place_order(run, builder, order, answer));
    if (answer->stage == BUILDER_FINISHED) return STATUS_OK;
    return FAIL(run, "%s", of_feature(run->arena, history, answer->feature, LOST));
}

Status try_removal(Run *run, Builder *builder, const Model *solid, bool *removed, Model *rest) {
    // The other half is for replaying what comes of it.
    Order order = {
        .solid = *solid, .removed.at = removed, .step_seconds = (builder->until - work_seconds(builder)) / 2};
    EACH (shell, solid->shells) order.removed.count += shell->faces.count;
    Answer answer;
    TRY(place_order(run, builder, order, &answer));
    if (answer.stage != BUILDER_FINISHED) return FAIL(run, "%s", LOST);
    memcpy(removed, answer.removed.at, (size_t)answer.removed.count * sizeof *removed);
    *rest = answer.built.model;
    return STATUS_OK;
}
