#include "base/barrier.h"

#include "base/platform.h"

#include <pthread.h>
#include <stdint.h>
#include <stdlib.h>

// What one call takes is chained, because the arenas that hold it are lost with the frames that are unwound.
typedef struct Taken {
    struct Taken *older, *newer;
    _Alignas(max_align_t) unsigned char bytes[];
} Taken;

struct Barrier {
    Taken *newest;
    SavedLocale *host_locale;
};

static _Thread_local Barrier *current;
static pthread_mutex_t chains = PTHREAD_MUTEX_INITIALIZER;

static void *chained(Taken *taken) {
    if (!taken) out_of_memory();
    *taken = (Taken){0};
    if (!current) return taken->bytes;
    pthread_mutex_lock(&chains);
    taken->older = current->newest;
    if (taken->older) taken->older->newer = taken;
    current->newest = taken;
    pthread_mutex_unlock(&chains);
    return taken->bytes;
}

static size_t with_links(size_t bytes) {
    if (bytes > PTRDIFF_MAX - sizeof(Taken)) out_of_memory();
    return sizeof(Taken) + bytes;
}

void *memory_take(size_t bytes) { return chained(malloc(with_links(bytes))); }
void *memory_take_zeroed(size_t bytes) { return chained(calloc(1, with_links(bytes))); }

void memory_free(void *memory) {
    if (!memory) return;
    Taken *taken = (Taken *)((char *)memory - offsetof(Taken, bytes));
    pthread_mutex_lock(&chains);
    if (taken->older) taken->older->newer = taken->newer;
    if (taken->newer) taken->newer->older = taken->older;
    if (current && current->newest == taken) current->newest = taken->older;
    pthread_mutex_unlock(&chains);
    free(taken);
}

Barrier *barrier_current(void) { return current; }

static bool attempt_behind(Barrier *barrier, SavedLocale **locale, Attempt *attempt, void *context) {
    *locale = locale_make_plain();
    if (!*locale) return false;
    Barrier *before = current;
    current = barrier;
    const bool done = memory_suffices(attempt, context);
    current = before;
    locale_restore(*locale);
    return done;
}

bool barrier_join(Barrier *barrier, Attempt *attempt, void *context) {
    return attempt_behind(barrier, &(SavedLocale *){NULL}, attempt, context);
}

bool barrier_call(Attempt *attempt, Attempt *undo, void *context) {
    Barrier barrier = {0};
    if (attempt_behind(&barrier, &barrier.host_locale, attempt, context)) return true;
    Barrier *before = current;
    current = &barrier;
    if (undo) undo(context);
    current = before;
    for (Taken *taken = barrier.newest, *older = NULL; taken; taken = older) {
        older = taken->older;
        free(taken);
    }
    return false;
}

void barrier_call_host(Attempt *attempt, void *context) {
    Barrier *barrier = current;
    locale_restore(barrier->host_locale);
    current = NULL;
    attempt(context);
    current = barrier;
    barrier->host_locale = locale_make_plain();
    if (!barrier->host_locale) out_of_memory();
}
