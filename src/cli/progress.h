// How far a batch has come, on standard error.
#pragma once

#include "plan.h"

typedef struct {
    int total, done, lost;
    int by_status[M2B_UNMET + 1], by_verdict[M2B_NO_VERDICT + 1];
    bool wanted, on_terminal;
} Progress;

Progress progress_new(const Options *options, const Plan *plan);
// On a terminal, a line without an end. It must be hidden before anything else is said.
void progress_show(const Progress *progress);
void progress_hide(const Progress *progress);
void progress_count(Progress *progress, M2bStatus status, M2bVerdict verdict);
void progress_sum_up(const Progress *progress);
