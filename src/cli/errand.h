// What a worker does, in its own process. On standard error it sends its messages, a zero byte, its verdict as a digit,
// and two lines: its report and its picture.
#pragma once

#include "base/platform.h"
#include "plan.h"

typedef struct {
    const Options *options;
    const Plan *plan;
    const Task *task;
    M2bJob *prototype;
    int threads;
} Assignment;

// The assignment must last until the worker has started.
Errand errand_of(Assignment *assignment);
// In a program that was started again as a worker, with what worker_errand gave.
M2bStatus run_described_errand(const Options *options, const char *description, int shown);
