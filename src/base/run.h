// What one conversion carries through every stage: memory, the deadline, the error and the warnings.
#pragma once

#include "base/arena.h"
#include "base/platform.h"

#include <stdbool.h>

typedef enum {
    STATUS_OK,
    STATUS_FAILED, // an input could not be read or converted, or an output could not be written
    STATUS_USAGE,  // the options or the config are wrong
} Status;

typedef LIST(const char *) Warnings;
typedef struct Crew Crew;

// On the clock of steady_seconds; 0 for none.
typedef struct {
    double search; // after this, stages stop searching and finish with what they have
    double end;    // and after this nothing is tried that could be left out
} Deadlines;

typedef struct {
    Arena *arena;   // lives as long as the conversion's result
    Arena *scratch; // a function that takes from here rewinds it before it returns
    Deadlines deadlines;
    int threads; // the most that may work at once; 0 is 1
    Crew *crew;  // those threads, or NULL: see base/parallel.h
    char error[1024];
    Warnings warnings;
    void (*on_progress)(void *context, const char *stage, double share); // or NULL
    void *context;
} Run;

#define TRY(call)                             \
    do {                                      \
        const Status tried = (call);          \
        if (tried != STATUS_OK) return tried; \
    } while (0)

static inline bool is_past(double deadline) { return deadline > 0 && steady_seconds() > deadline; }
static inline bool out_of_time(const Run *run) { return is_past(run->deadlines.search); }

void run_set_error(Run *run, const char *format, ...) __attribute__((format(__printf__, 2, 3)));

// Each records why, and gives the status to return.
#define FAIL(run, ...) (run_set_error(run, __VA_ARGS__), STATUS_FAILED)
#define MISUSE(run, ...) (run_set_error(run, __VA_ARGS__), STATUS_USAGE)

#define WARN(run, ...) PUSH((run)->arena, (run)->warnings, arena_format((run)->arena, __VA_ARGS__))
