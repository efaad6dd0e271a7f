// How far one long conversion has come: a line that is redrawn on a terminal, and a line now and then in a log.
#pragma once

#include "plan.h"

typedef struct {
    char *input; // printable
    int stream;  // a file descriptor
    bool on_terminal;
    int shown; // characters on the terminal's line
    double due;
} Ticker;

// Nothing is shown if `stream` is negative.
void ticker_start(Ticker *ticker, M2bJob *job, const char *input, int stream);
// Before anything else is said.
void ticker_stop(Ticker *ticker, M2bJob *job);
