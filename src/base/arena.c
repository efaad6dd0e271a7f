#include "base/arena.h"

#include "base/barrier.h"
#include "base/platform.h"

#include <limits.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#ifdef MESH2BREP_SANITIZE
// With a block for every piece, the address sanitizer sees each overrun.
enum { BLOCK_BYTES = 0, ALIGNMENT = 1 };
#else
enum { BLOCK_BYTES = 1 << 20, ALIGNMENT = _Alignof(max_align_t) };
#endif

struct ArenaBlock {
    ArenaBlock *older;
    size_t size;
    _Alignas(max_align_t) unsigned char bytes[];
};

// Its pages come zeroed, and count only once they are used.
static ArenaBlock *large_block(size_t bytes) {
    ArenaBlock *block = memory_take_zeroed(bytes);
    memory_prefer_huge_pages(block, bytes);
    return block;
}

static void add_block(Arena *arena, size_t bytes) {
    const size_t size = bytes > BLOCK_BYTES ? bytes : BLOCK_BYTES;
    ArenaBlock *block = arena->spare;
    if (block && size == BLOCK_BYTES)
        arena->spare = NULL;
    else
        block = size > BLOCK_BYTES ? large_block(sizeof(ArenaBlock) + size) : memory_take(sizeof(ArenaBlock) + size);
    block->older = arena->newest;
    block->size = size;
    arena->newest = block;
    arena->used = 0;
}

void *arena_take(Arena *arena, size_t count, size_t size) {
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2) out_of_memory();
    bytes = (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (!arena->newest || arena->used + bytes > arena->newest->size) add_block(arena, bytes);
    void *piece = arena->newest->bytes + arena->used;
    arena->used += bytes;
    return bytes > BLOCK_BYTES ? piece : memset(piece, 0, bytes);
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size) {
    void *copy = arena_take(arena, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

char *arena_format(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = arena_take(arena, size, 1);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

ArenaMark arena_mark(const Arena *arena) { return (ArenaMark){arena->newest, arena->used}; }

void arena_rewind(Arena *arena, ArenaMark mark) {
    while (arena->newest != mark.block) {
        ArenaBlock *block = arena->newest;
        arena->newest = block->older;
        if (!arena->spare && block->size == BLOCK_BYTES)
            arena->spare = block;
        else
            memory_free(block);
    }
    arena->used = mark.used;
}

void arena_free(Arena *arena) {
    arena_rewind(arena, (ArenaMark){0});
    memory_free(arena->spare);
    arena->spare = NULL;
}

void arena_adopt(Arena *arena, Arena *other) {
    if (other->newest) {
        ArenaBlock *oldest = other->newest;
        while (oldest->older) oldest = oldest->older;
        oldest->older = arena->newest;
        arena->newest = other->newest;
        arena->used = other->used;
    }
    memory_free(other->spare);
    *other = (Arena){0};
}

void *list_enlarge(Arena *arena, const void *items, int *capacity, int needed, size_t size) {
    const int old = *capacity;
    if (old > INT_MAX / 2) out_of_memory();
    *capacity = old ? 2 * old : 4;
    if (*capacity < needed) *capacity = needed;
    void *larger = arena_take(arena, (size_t)*capacity, size);
    return old ? memcpy(larger, items, (size_t)old * size) : larger;
}

int *ints_filled(Arena *arena, int count, int value) {
    int *ints = NEW(arena, int, count);
    for (int i = 0; i < count; i++) ints[i] = value;
    return ints;
}
