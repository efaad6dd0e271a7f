// Work that falls into independent pieces. What a piece gives never depends on the number of threads.
#pragma once

#include "base/run.h"

typedef Status Work(Run *run, void *context, int index);

// Does the pieces 0 to count - 1 on up to `run->threads` threads. Each gets a Run of its own: what it takes from that
// arena stays, and its warnings are passed on in the order of the pieces. The error is that of the first that failed.
// A lack of memory in any piece is no status: it goes on to the barrier once all threads have stopped.
// A piece may call this in turn, and threads that have run out of work then help it.
Status in_parallel(Run *run, int count, Work *work, void *context);

// Keeps the threads from one call of in_parallel to the next, for as long as the task lasts.
typedef Status Task(Run *run, void *context);
Status with_crew(Run *run, Task *task, void *context);
