// The builder: takes orders from its channel, and answers there. See products/feature/replay/trial.h.
#include "exchange/kernel/operations.h"
#include "products/feature/recipe/read.h"
#include "products/feature/replay/message.h"

#include <stdlib.h>

static const double LEAST_LIMIT = 1e-3, MOST_LIMIT = 1e6; // seconds; 0 would mean none

static Arena arena, scratch;
static Channel channel;
static Order order;
static int at_hand;  // the feature
static double start; // of the order, in processor time

static double seconds_used(void) { return process_seconds() - start; }
static void lift_limit(void) { server_limit(0, NULL, 0); }

static void begin_step(int feature, double most) {
    lift_limit();
    at_hand = feature;
    const double used = seconds_used(), seconds = clamp(lesser(most, order.seconds - used), LEAST_LIMIT, MOST_LIMIT);
    send_answer(&arena, channel, (Answer){.stage = BUILDER_WORKING, .feature = feature, .seconds = used});
    const Bytes late =
        answer_bytes(&arena, (Answer){.stage = BUILDER_LATE, .feature = feature, .seconds = used + seconds});
    server_limit(seconds, late.at, late.size);
}

static void announce(int feature) { begin_step(feature, order.step_seconds); }

static Status replay(Run *run, Answer *answer) {
    // Without changes there is nothing to compare with: the library has looked at a user's edits of the file.
    History history, before, *stored = order.changes.count ? &before : &history;
    cJSON *json = cJSON_Parse(order.history);
    Status status = order.changes.count ? read_history(run, json, stored) : STATUS_OK;
    if (status == STATUS_OK) status = read_edited(run, json, stored, order.changes, &history);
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

int main(int argc, char **argv) {
    (void)argc;
    channel = server_begin(argv);
    while (receive_order(&arena, channel, &order) == DELIVERY_DONE) {
        Run run = {.arena = &arena, .scratch = &scratch};
        Answer answer = {.stage = BUILDER_FINISHED};
        if ((order.history ? replay : remove_faces)(&run, &answer) != STATUS_OK) answer.error = run.error;
        lift_limit();
        answer.feature = at_hand;
        answer.seconds = seconds_used();
        start += answer.seconds;
        send_answer(&arena, channel, answer);
        arena_free(&arena);
    }
    _Exit(0); // nothing needs tidying
}
