// One input in a process of its own, which contains a crash and gives the CAD writers a fresh state.
#pragma once

#include "errand.h"

typedef struct {
    const Task *task; // NULL while idle
    Child process;
    char *heard;
    size_t size;
    double started; // seconds
} Worker;

typedef struct {
    M2bStatus status;
    M2bVerdict verdict;
    char *report;  // one line without its end, empty if no report is wanted; the caller's to free
    char *picture; // likewise, or NULL
    double seconds;
} Result;

// It fails if the system has no process or pipe to spare.
Errno worker_assign(Worker *worker, Assignment assignment);
// Takes in what is waiting in its channel. False if there is nothing.
bool worker_listen(Worker *worker);
// Waits for its end, passes on its messages, and makes it idle.
// The result has no report if an interrupt of the batch cut it short.
Result worker_finish(Worker *worker);

// For an input that no process brought to an end. The first says nothing.
Result result_of_refusal(const Task *task, const char *reason);
Result result_of_failure(const Task *task, const char *what, const char *why);
