// How far one long conversion has come: a line that is redrawn on a terminal, and a line now and then in a log.
// A thread of its own draws it, since one stage may take many seconds.
#pragma once

#include "plan.h"

#include <pthread.h>

typedef struct {
    char *input; // printable
    int stream;  // a file descriptor
    bool on_terminal, running;
    int shown; // characters on the terminal's line
    pthread_t thread;
    pthread_mutex_t lock; // for the rest
    pthread_cond_t stop;
    bool stopped;
    const char *stage; // that was finished last, or NULL
    double share;
} Ticker;

// Nothing is shown if `stream` is negative.
void ticker_start(Ticker *ticker, M2bJob *job, const char *input, int stream);
// Before anything else is said.
void ticker_stop(Ticker *ticker, M2bJob *job);
