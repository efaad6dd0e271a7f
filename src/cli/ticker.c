#include "ticker.h"

#include "messages.h"

#include <stdlib.h>
#include <time.h>
#include <unistd.h>

// In seconds.
static const double FIRST_ON_TERMINAL = 1, REDRAW = 0.2, LOG_INTERVAL = 10;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void hide(const Ticker *ticker) {
    if (ticker->shown > 0) dprintf(ticker->stream, "\r%*s\r", ticker->shown, "");
}

static void tick(void *context, const char *stage, double share) {
    Ticker *ticker = context;
    if (now() < ticker->due) return;
    ticker->due = now() + (ticker->on_terminal ? REDRAW : LOG_INTERVAL);
    hide(ticker);
    if (ticker->on_terminal)
        ticker->shown = dprintf(ticker->stream, "%s, %.0f%% of the triangles done", stage, 100 * share);
    else
        dprintf(ticker->stream, "mesh2brep: %s: %s, %.0f%% of the triangles done\n", ticker->input, stage, 100 * share);
}

void ticker_start(Ticker *ticker, M2bJob *job, const char *input, int stream) {
    const bool on_terminal = isatty(stream);
    *ticker = (Ticker){needed(m2b_printable(input)), stream, on_terminal, 0,
                       now() + (on_terminal ? FIRST_ON_TERMINAL : LOG_INTERVAL)};
    if (stream >= 0) m2b_set_progress(job, tick, ticker);
}

void ticker_stop(Ticker *ticker, M2bJob *job) {
    hide(ticker);
    m2b_set_progress(job, NULL, NULL);
    free(ticker->input);
}
