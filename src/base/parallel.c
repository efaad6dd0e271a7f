#include "base/parallel.h"

#include "base/barrier.h"
#include "base/platform.h"
#include "base/vec.h"

#include <pthread.h>
#include <stdatomic.h>

enum { STACK_BYTES = 8 << 20 }; // as the first thread has
// glibc maps this much to set up the heap of a thread. Where it cannot, each of that thread's allocations costs a page.
enum { HEAP_BYTES = 128 << 20 };
// Waking a thread takes as long as many a piece does. So one without work watches for more for these seconds first.
static const double WATCH = 1e-4;

// What a piece has to say.
typedef struct {
    Status status;
    const char *error;
    Warnings warnings;
} Remarks;

// One call of in_parallel.
typedef struct Loop {
    Deadlines deadlines;
    Work *work;
    void *context;
    int count;
    atomic_int next;
    Remarks *remarks;
    atomic_bool starved; // memory ran out on some thread
    int helpers;         // that are at work on it
    Arena made;          // by those that have left
    struct Loop *older;
} Loop;

struct Crew {
    pthread_mutex_t lock; // for all the rest
    pthread_cond_t news;
    atomic_int events; // a loop has begun, a helper has left one, or the crew is dismissed
    Loop *newest;
    Barrier *barrier;
    pthread_t *threads;
    int size;                // as was asked for
    int started, most, idle; // threads beside the first
    bool dismissed;
};

// A thread's turn at a loop.
typedef struct {
    Loop *loop;
    Run run;
} Turn;

static void take_pieces(void *argument) {
    Turn *turn = argument;
    Run *run = &turn->run;
    Loop *loop = turn->loop;
    for (int i = loop->next++; i < loop->count; i = loop->next++) {
        run->warnings = (Warnings){0};
        const Status status = loop->work(run, loop->context, i);
        loop->remarks[i] =
            (Remarks){status, status == STATUS_OK ? NULL : arena_format(run->arena, "%s", run->error), run->warnings};
    }
}

static void take_turn(Loop *loop, const Run *run) {
    if (memory_suffices(take_pieces, &(Turn){loop, *run})) return;
    loop->starved = true;
    loop->next = loop->count;
}

static void announce(Crew *crew) {
    crew->events++;
    pthread_cond_broadcast(&crew->news);
}

static void await_news(Crew *crew) {
    const int seen = crew->events;
    crew->idle++;
    pthread_mutex_unlock(&crew->lock);
    for (const double end = steady_seconds() + WATCH; crew->events == seen && steady_seconds() < end;) continue;
    pthread_mutex_lock(&crew->lock);
    while (crew->events == seen) pthread_cond_wait(&crew->news, &crew->lock);
    crew->idle--;
}

// Takes a turn at the oldest loop that has pieces left and is newer than `own`, or else waits. The lock is held.
static void lend_hand(Crew *crew, const Loop *own, Arena *scratch) {
    Loop *loop = NULL;
    for (Loop *open = crew->newest; open != own; open = open->older)
        if (open->next < open->count) loop = open;
    if (!loop) {
        await_news(crew);
        return;
    }
    loop->helpers++;
    pthread_mutex_unlock(&crew->lock);
    Arena made = {0};
    const ArenaMark start = arena_mark(scratch);
    take_turn(loop, &(Run){&made, scratch, loop->deadlines, crew->size, .crew = crew});
    arena_rewind(scratch, start);
    pthread_mutex_lock(&crew->lock);
    arena_adopt(&loop->made, &made);
    loop->helpers--;
    announce(crew);
}

static void serve(void *argument) {
    Crew *crew = argument;
    Arena scratch = {0};
    pthread_mutex_lock(&crew->lock);
    while (!crew->dismissed) lend_hand(crew, NULL, &scratch);
    pthread_mutex_unlock(&crew->lock);
    arena_free(&scratch);
}

static void *run_thread(void *crew) {
    barrier_join(((Crew *)crew)->barrier, serve, crew);
    return NULL;
}

// Where the system has no thread to spare, or no room for one, fewer do the work.
static void start_threads(Crew *crew, int count) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    for (int i = 0; i < count && crew->started < crew->most; i++) {
        if (memory_has_room((size_t)(i + 1) * (STACK_BYTES + HEAP_BYTES)) &&
            pthread_create(&crew->threads[crew->started], &attributes, run_thread, crew) == 0)
            crew->started++;
        else
            crew->most = crew->started;
    }
    pthread_attr_destroy(&attributes);
}

static void dismiss(Run **run) {
    Crew *crew = (*run)->crew;
    pthread_mutex_lock(&crew->lock);
    crew->dismissed = true;
    announce(crew);
    pthread_mutex_unlock(&crew->lock);
    for (int i = 0; i < crew->started; i++) pthread_join(crew->threads[i], NULL);
    memory_free(crew->threads);
    (*run)->crew = NULL;
}

Status with_crew(Run *run, Task *task, void *context) {
    if (run->crew || run->threads <= 1) return task(run, context);
    Crew crew = {PTHREAD_MUTEX_INITIALIZER,    PTHREAD_COND_INITIALIZER,
                 .barrier = barrier_current(), .threads = memory_take((size_t)run->threads * sizeof(pthread_t)),
                 .size = run->threads,         .most = run->threads - 1};
    __attribute__((cleanup(dismiss))) Run *crewed = run;
    crewed->crew = &crew;
    return task(run, context);
}

static Status share_out(Run *run, void *context) {
    Loop *loop = context;
    Crew *crew = run->crew;
    const ArenaMark start = arena_mark(run->scratch);
    loop->remarks = NEW(run->scratch, Remarks, loop->count);
    pthread_mutex_lock(&crew->lock);
    loop->older = crew->newest;
    crew->newest = loop;
    start_threads(crew, loop->count - 1 - crew->idle);
    announce(crew);
    pthread_mutex_unlock(&crew->lock);
    take_turn(loop, run);
    pthread_mutex_lock(&crew->lock);
    while (loop->helpers) lend_hand(crew, loop, run->scratch);
    Loop **link = &crew->newest;
    while (*link != loop) link = &(*link)->older;
    *link = loop->older;
    pthread_mutex_unlock(&crew->lock);
    if (loop->starved) out_of_memory();
    arena_adopt(run->arena, &loop->made);
    Status status = STATUS_OK;
    for (int i = 0; i < loop->count && status == STATUS_OK; i++) {
        EACH (warning, loop->remarks[i].warnings) PUSH(run->arena, run->warnings, *warning);
        status = loop->remarks[i].status;
        if (status != STATUS_OK) run_set_error(run, "%s", loop->remarks[i].error);
    }
    arena_rewind(run->scratch, start);
    return status;
}

static Status in_turn(Run *run, int count, Work *work, void *context) {
    for (int i = 0; i < count; i++) TRY(work(run, context, i));
    return STATUS_OK;
}

Status in_parallel(Run *run, int count, Work *work, void *context) {
    if (run->threads <= 1 || count <= 1) return in_turn(run, count, work, context);
    return with_crew(run, share_out,
                     &(Loop){.deadlines = run->deadlines, .work = work, .context = context, .count = count});
}
