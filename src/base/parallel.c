#include "base/parallel.h"

#include "base/barrier.h"
#include "base/vec.h"

#include <pthread.h>
#include <stdatomic.h>

enum { STACK_BYTES = 8 << 20 }; // as the first thread has
// glibc maps this much to set up the heap of a thread. Where it cannot, each of that thread's allocations costs a page.
enum { HEAP_BYTES = 128 << 20 };

// What a piece has to say.
typedef struct {
    Status status;
    const char *error;
    Warnings warnings;
} Verdict;

typedef struct {
    const Run *run;
    Work *work;
    void *context;
    int count;
    atomic_int next;
    Verdict *verdicts;
    Barrier *barrier;
    atomic_bool starved; // memory ran out on some thread
} Queue;

typedef struct {
    Queue *queue;
    Arena arena, scratch;
    pthread_t thread;
    bool first; // it is the caller's thread, and only that reports progress
} Hand;

static void take_pieces(void *argument) {
    Hand *hand = argument;
    Queue *queue = hand->queue;
    for (int i = queue->next++; i < queue->count; i = queue->next++) {
        Run run = {.arena = &hand->arena, .scratch = &hand->scratch, .deadline = queue->run->deadline, .threads = 1};
        if (hand->first) {
            run.on_progress = queue->run->on_progress;
            run.context = queue->run->context;
        }
        const Status status = queue->work(&run, queue->context, i);
        queue->verdicts[i] =
            (Verdict){status, status == STATUS_OK ? NULL : arena_format(run.arena, "%s", run.error), run.warnings};
    }
}

static void *run_hand(void *argument) {
    Queue *queue = ((Hand *)argument)->queue;
    if (barrier_join(queue->barrier, take_pieces, argument)) return NULL;
    queue->starved = true;
    queue->next = queue->count;
    return NULL;
}

// Where the system has no thread to spare, or no room for one, fewer do the work.
static void run_hands(Hand *hands, int count) {
    while (count > 1 && !memory_has_room((size_t)(count - 1) * (STACK_BYTES + HEAP_BYTES))) count--;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    int started = 1;
    while (started < count && pthread_create(&hands[started].thread, &attributes, run_hand, &hands[started]) == 0)
        started++;
    pthread_attr_destroy(&attributes);
    run_hand(hands);
    for (int i = 1; i < started; i++) pthread_join(hands[i].thread, NULL);
}

Status in_parallel(Run *run, int count, Work *work, void *context) {
    const int threads = min_int(run->threads, count);
    if (threads <= 1) {
        for (int i = 0; i < count; i++) TRY(work(run, context, i));
        return STATUS_OK;
    }
    Arena own = {0};
    Queue queue = {run, work, context, count, 0, NEW(&own, Verdict, count), barrier_current(), false};
    Hand *hands = NEW(&own, Hand, threads);
    for (int i = 0; i < threads; i++) hands[i] = (Hand){.queue = &queue, .first = i == 0};
    run_hands(hands, threads);
    if (queue.starved) out_of_memory();
    for (int i = 0; i < threads; i++) {
        arena_adopt(run->arena, &hands[i].arena);
        arena_free(&hands[i].scratch);
    }
    Status status = STATUS_OK;
    for (int i = 0; i < count && status == STATUS_OK; i++) {
        EACH (warning, queue.verdicts[i].warnings) PUSH(run->arena, run->warnings, *warning);
        status = queue.verdicts[i].status;
        if (status != STATUS_OK) run_set_error(run, "%s", queue.verdicts[i].error);
    }
    arena_free(&own);
    return status;
}
