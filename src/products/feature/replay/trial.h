// OpenCASCADE's fillets can crash, and its merging of faces can run for ever without asking whether to stop. So a
// history is only ever built by another program, the builder, whose bytes the library holds.
#pragma once

#include "products/feature/replay/message.h"

// It starts with its first order, and anew after a crash. Start with all zero but `until`.
typedef struct {
    Child process;
    bool busy;    // it has an order
    double spent; // seconds of processor time
    double until; // the budget: no order runs on once work_seconds has passed this
} Builder;

void builder_dismiss(Builder *builder);
// The processor time of this thread and of the builder. By this clock a busy machine finds what an idle one finds.
double work_seconds(const Builder *builder);
static inline bool is_spent(const Run *run, const Builder *builder) {
    return work_seconds(builder) > builder->until || is_past(run->deadlines.end);
}

// Has the builder replay `order.history`, which is `history` as JSON. The error names the feature.
Status try_history(Run *run, Builder *builder, const History *history, Order order, Answer *answer);
// As kernel_remove_faces does it.
Status try_removal(Run *run, Builder *builder, const Model *solid, bool *removed, Model *rest);
