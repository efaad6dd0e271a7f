// Where the host calls the library. Behind it numbers have a decimal point, and a lack of memory ends only the call.
#pragma once

#include "base/unwind.h"

#include <stddef.h>

// One call of the library, on however many threads.
typedef struct Barrier Barrier;

// False if memory ran out. All that the attempt took and still holds is then freed, after `undo` has had its turn to
// give back whatever older things point to. That may be NULL.
bool barrier_call(Attempt *attempt, Attempt *undo, void *context);
// That of this thread. NULL in the host's code.
Barrier *barrier_current(void);
// Has this thread work behind the barrier of another. False if memory ran out, which the caller must pass on.
bool barrier_join(Barrier *barrier, Attempt *attempt, void *context);
// Calls the host's code, in the host's locale. Only for the thread that the host called.
void barrier_call_host(Attempt *attempt, void *context);

// As malloc, calloc and free, but a failure ends in out_of_memory.
void *memory_take(size_t bytes) __attribute__((returns_nonnull));
void *memory_take_zeroed(size_t bytes) __attribute__((returns_nonnull));
void memory_free(void *memory);
