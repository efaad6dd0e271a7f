#include "base/barrier.h"

#include <locale.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

// What one call takes is chained, because the arenas that hold it are lost with the frames that are unwound.
typedef struct Taken {
    struct Taken *older, *newer;
    _Alignas(max_align_t) unsigned char bytes[];
} Taken;

struct Barrier {
    Taken *newest;
    locale_t host_locale;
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

bool memory_has_room(size_t bytes) {
    void *room = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return room != MAP_FAILED && munmap(room, bytes) == 0;
}

Barrier *barrier_current(void) { return current; }

bool barrier_join(Barrier *barrier, Attempt *attempt, void *context) {
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain) return false;
    const locale_t locale_before = uselocale(plain);
    Barrier *before = current;
    current = barrier;
    const bool done = memory_suffices(attempt, context);
    current = before;
    uselocale(locale_before);
    freelocale(plain);
    return done;
}

bool barrier_call(Attempt *attempt, Attempt *undo, void *context) {
    Barrier barrier = {.host_locale = uselocale((locale_t)0)};
    sigset_t blocked; // signals wait while a file is put in place
    pthread_sigmask(SIG_SETMASK, NULL, &blocked);
    if (barrier_join(&barrier, attempt, context)) return true;
    pthread_sigmask(SIG_SETMASK, &blocked, NULL);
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
    const locale_t plain = uselocale(barrier->host_locale);
    current = NULL;
    attempt(context);
    current = barrier;
    uselocale(plain);
}
