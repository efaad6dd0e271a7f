// What the library and the builder say to each other over a channel. Both are of one build, so structs go as they are.
#pragma once

#include "base/platform.h"
#include "base/text.h"
#include "products/feature/replay/compare.h"

typedef LIST(bool) Choices;

typedef struct {
    double seconds, step_seconds; // of processor time: for all, and for one feature
    const char *history;          // as JSON
    Parameters changes;
    bool rough;
    Standard *standard; // with one, the answer has the findings of a comparison in place of the model
    Model solid;        // without a history, the order is to take faces off this
    Choices removed;
} Order;

typedef enum { BUILDER_STARTING, BUILDER_WORKING, BUILDER_FINISHED, BUILDER_LATE } BuilderStage;

// One comes before each feature, and one at the end.
typedef struct {
    BuilderStage stage;
    int feature;       // at hand, or the one that failed
    double seconds;    // of processor time, so far
    const char *error; // or NULL
    Built built;
    Findings found;
    Choices removed;
} Answer;

Delivery send_order(Arena *arena, Channel channel, Order order);
Delivery send_answer(Arena *arena, Channel channel, Answer answer);
// What send_answer would send.
Bytes answer_bytes(Arena *arena, Answer answer);
// They change nothing unless a whole message comes.
Delivery receive_order(Arena *arena, Channel channel, Order *order);
Delivery receive_answer(Arena *arena, Channel channel, Answer *answer);
