// What the library and the builder say to each other over a socket. Both are of one build, so structs go as they are.
#pragma once

#include "products/feature/compare.h"
#include "products/feature/replay.h"

#include <sys/types.h>

typedef struct {
    pid_t parent;
    int building_seconds, all_seconds; // of processor time
    const char *history;               // as JSON
    bool rough;
    Standard *standard; // or NULL
} Order;

typedef enum { BUILDER_STARTING, BUILDER_WORKING, BUILDER_FINISHED } BuilderStage;

// One comes before each feature, and one at the end.
typedef struct {
    BuilderStage stage;
    int feature;
    const char *error; // or NULL
    Damage damage;
    Findings found;
    Model model;
} Answer;

typedef enum {
    DELIVERY_DONE,
    DELIVERY_CLOSED, // the other side has ended
    DELIVERY_LATE,   // it is still there, and the socket's time-out has passed
} Delivery;

Delivery send_order(Arena *arena, int socket, Order order);
Delivery send_answer(Arena *arena, int socket, Answer answer);
// They change nothing unless a whole message comes.
Delivery receive_order(Arena *arena, int socket, Order *order);
Delivery receive_answer(Arena *arena, int socket, Answer *answer);
