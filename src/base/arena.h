// Memory that is handed out piece by piece and given back all at once, and lists that grow in it.
#pragma once

#include <stddef.h>

typedef struct ArenaBlock ArenaBlock;

// A zeroed Arena is empty and ready for use.
typedef struct {
    ArenaBlock *newest;
    ArenaBlock *spare; // kept after a rewind, so that a loop does not call malloc on every turn
    size_t used;
} Arena;

typedef struct {
    ArenaBlock *block;
    size_t used;
} ArenaMark;

// Zeroed memory. When the system has none left, the call of the library ends: see base/barrier.h.
void *arena_take(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));
void *arena_copy(Arena *arena, const void *items, size_t count, size_t size) __attribute__((returns_nonnull));
char *arena_format(Arena *arena, const char *format, ...) __attribute__((format(__printf__, 2, 3)));
ArenaMark arena_mark(const Arena *arena);
void arena_rewind(Arena *arena, ArenaMark mark);
void arena_free(Arena *arena);
// Takes over all that another arena has handed out, and leaves that one empty.
void arena_adopt(Arena *arena, Arena *other);

#define NEW(arena, Type, count) ((Type *)arena_take(arena, (size_t)(count), sizeof(Type)))
#define COPY(arena, items, count) arena_copy(arena, items, (size_t)(count), sizeof *(items))

// A zeroed list is empty. A PUSH may move the items.
#define LIST(Type)           \
    struct {                 \
        Type *at;            \
        int count, capacity; \
    }

void *list_enlarge(Arena *arena, const void *items, int *capacity, int needed, size_t size)
    __attribute__((returns_nonnull));

// Makes room for so many more items.
#define RESERVE(arena, list, more)                                                                                  \
    do {                                                                                                            \
        if ((list).capacity - (list).count < (more))                                                                \
            (list).at = list_enlarge(arena, (list).at, &(list).capacity, (list).count + (more), sizeof *(list).at); \
    } while (0)

#define PUSH(arena, list, ...)                   \
    do {                                         \
        RESERVE(arena, list, 1);                 \
        (list).at[(list).count] = (__VA_ARGS__); \
        (list).count++;                          \
    } while (0)

// Loops over anything with `at` and `count`, with `item` pointing at each element.
#define EACH(item, list) for (__typeof__(*(list).at) *item = (list).at; item - (list).at < (list).count; item++)

typedef LIST(int) Ints;

// An array of `count` integers that all hold `value`.
int *ints_filled(Arena *arena, int count, int value);
