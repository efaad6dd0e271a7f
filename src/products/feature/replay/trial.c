#include "products/feature/replay/trial.h"

#include <string.h>

// A builder that uses no processor time is given up after this many times as long by the clock.
enum { PATIENCE = 10 };
static const double LEAST_PATIENCE = 30, LEAST_WAIT = 1e-3; // seconds; none at all would mean for ever

extern const Image BUILDER_IMAGE;

void builder_dismiss(Builder *builder) {
    if (builder->process.id) server_end(&builder->process, builder->busy);
}

double work_seconds(const Builder *builder) { return builder->spent + thread_seconds(); }

static Channel with_patience(Channel channel, const Order *order, double deadline) {
    const double most = LEAST_PATIENCE + PATIENCE * order->seconds;
    channel.patience = deadline > 0 ? clamp(deadline - steady_seconds(), LEAST_WAIT, most) : most;
    return channel;
}

// Leaves the last answer that came. It is the final one unless the builder has ended early, fallen silent or run late.
static Delivery converse(Run *run, Channel channel, const Order *order, Answer *answer) {
    const double end = run->deadlines.end;
    Delivery delivery = send_order(run->arena, with_patience(channel, order, end), *order);
    while (delivery == DELIVERY_DONE && answer->stage < BUILDER_FINISHED)
        delivery =
            is_past(end) ? DELIVERY_LATE : receive_answer(run->arena, with_patience(channel, order, end), answer);
    return delivery;
}

// STATUS_OK too if the builder did not live to finish.
static Status place_order(Run *run, Builder *builder, Order order, Answer *answer) {
    *answer = (Answer){0};
    if (is_spent(run, builder)) return FAIL(run, "no time was left for it");
    const Errno fault = builder->process.id ? 0 : server_start(&BUILDER_IMAGE, "mesh2brep-builder", &builder->process);
    if (fault) return FAIL(run, "no process can be started to build it: %s", strerror(fault));
    order.seconds = builder->until - work_seconds(builder);
    builder->busy = true; // and stays so if memory runs out
    builder->busy = converse(run, builder->process.channel, &order, answer) == DELIVERY_LATE;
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
    return FAIL(run, "%s", about_feature(run->arena, history, answer->feature, LOST));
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
