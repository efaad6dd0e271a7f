#include "ticker.h"

#include "base/platform.h"
#include "messages.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { SECONDS_ON_TERMINAL = 1, SECONDS_IN_LOG = 10, STACK_BYTES = 256 << 10 };

// In one write, so that the lines of processes that share a log do not mix. Gives the length.
__attribute__((format(__printf__, 2, 3))) static int print(const Ticker *ticker, const char *format, ...) {
    char line[2 * PATH_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    stream_write(ticker->stream, line, strlen(line));
    return (int)strlen(line);
}

static void hide(const Ticker *ticker) {
    if (ticker->shown > 0) print(ticker, "\r%*s\r", ticker->shown, "");
}

static void show(Ticker *ticker, int seconds) {
    hide(ticker);
    const char *when = ticker->stage ? "after " : "", *stage = ticker->stage ? ticker->stage : "reading";
    if (ticker->on_terminal)
        ticker->shown =
            print(ticker, "%d s, %s%s, %.0f%% of the triangles done", seconds, when, stage, 100 * ticker->share);
    else
        print(ticker, "mesh2brep: %s: %d s, %s%s, %.0f%% of the triangles done\n", ticker->input, seconds, when, stage,
              100 * ticker->share);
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

static void start_thread(void *context) {
    Ticker *ticker = context;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    ticker->running = pthread_create(&ticker->thread, &attributes, tick, ticker) == 0;
    pthread_attr_destroy(&attributes);
}

void ticker_start(Ticker *ticker, M2bJob *job, const char *input, int stream) {
    *ticker = (Ticker){needed(m2b_printable(input)), stream, stream_is_terminal(stream),
                       .lock = PTHREAD_MUTEX_INITIALIZER, .stop = PTHREAD_COND_INITIALIZER};
    // The thread must take no interrupt: those wait while a file is put in place.
    if (stream >= 0) uninterrupted(start_thread, ticker);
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
