#include "ticker.h"

#include "messages.h"

#include <signal.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum { SECONDS_ON_TERMINAL = 1, SECONDS_IN_LOG = 10, STACK_BYTES = 256 << 10 };

static void hide(const Ticker *ticker) {
    if (ticker->shown > 0) dprintf(ticker->stream, "\r%*s\r", ticker->shown, "");
}

static void show(Ticker *ticker, int seconds) {
    hide(ticker);
    const char *when = ticker->stage ? "after " : "", *stage = ticker->stage ? ticker->stage : "reading";
    if (ticker->on_terminal)
        ticker->shown = dprintf(ticker->stream, "%d s, %s%s, %.0f%% of the triangles done", seconds, when, stage,
                                100 * ticker->share);
    else
        dprintf(ticker->stream, "mesh2brep: %s: %d s, %s%s, %.0f%% of the triangles done\n", ticker->input, seconds,
                when, stage, 100 * ticker->share);
}

static void *tick(void *context) {
    Ticker *ticker = context;
    const int interval = ticker->on_terminal ? SECONDS_ON_TERMINAL : SECONDS_IN_LOG;
    pthread_mutex_lock(&ticker->lock);
    for (int seconds = interval; !ticker->stopped; seconds += interval) {
        struct timespec due;
        clock_gettime(CLOCK_REALTIME, &due);
        due.tv_sec += interval;
        while (!ticker->stopped && pthread_cond_timedwait(&ticker->stop, &ticker->lock, &due) == 0) continue;
        if (!ticker->stopped) show(ticker, seconds);
    }
    pthread_mutex_unlock(&ticker->lock);
    return NULL;
}

static void note_stage(void *context, const char *stage, double share) {
    Ticker *ticker = context;
    pthread_mutex_lock(&ticker->lock);
    ticker->stage = stage;
    ticker->share = share;
    pthread_mutex_unlock(&ticker->lock);
}

// It takes no signal: those must wait while a file is put in place.
static bool start_thread(Ticker *ticker) {
    sigset_t all, before;
    pthread_attr_t attributes;
    sigfillset(&all);
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const bool started = pthread_create(&ticker->thread, &attributes, tick, ticker) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return started;
}

void ticker_start(Ticker *ticker, M2bJob *job, const char *input, int stream) {
    *ticker = (Ticker){needed(m2b_printable(input)), stream, isatty(stream), .lock = PTHREAD_MUTEX_INITIALIZER,
                       .stop = PTHREAD_COND_INITIALIZER};
    ticker->running = stream >= 0 && start_thread(ticker);
    if (ticker->running) m2b_set_progress(job, note_stage, ticker);
}

void ticker_stop(Ticker *ticker, M2bJob *job) {
    pthread_mutex_lock(&ticker->lock);
    ticker->stopped = true;
    pthread_cond_signal(&ticker->stop);
    pthread_mutex_unlock(&ticker->lock);
    if (ticker->running) pthread_join(ticker->thread, NULL);
    hide(ticker);
    m2b_set_progress(job, NULL, NULL);
    free(ticker->input);
}
