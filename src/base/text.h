// Text as people's programs save it.
#pragma once

#include "base/arena.h"
#include "base/vec.h"

#include <stdbool.h>

// A zero byte follows the last one.
typedef struct {
    const char *at;
    size_t size;
} Bytes;

// A text that grows at its end. Start with all zero but `arena`.
typedef struct {
    Arena *arena;
    char *at;
    size_t size, capacity;
} Text;

// Lengthens the text, and gives the new bytes for the caller to fill.
char *text_extend(Text *text, size_t size);
void text_add(Text *text, const char *format, ...) __attribute__((format(__printf__, 2, 3)));
static inline Bytes text_bytes(const Text *text) {
    const Bytes bytes = {text->at ? text->at : "", text->size};
    return bytes;
}

// Drops a byte-order mark, and gives UTF-8 if that is the mark of UTF-16. Damaged UTF-16 stays as it is, so that no
// reader takes a part of it for the whole.
Bytes text_decode(Arena *arena, Bytes bytes);

// A copy in valid UTF-8. A byte that is not part of a UTF-8 sequence is taken as Latin-1.
const char *text_as_utf8(Arena *arena, const char *text);

// Copies a text with \xNN for each byte that a terminal might obey: those of C0 and C1 controls and DEL, and any
// outside a UTF-8 sequence. `out` needs this many bytes for each, and one more.
enum { PRINTABLE_GROWTH = 4 };
void text_printable(char *out, const char *text);
// The same JSON with escapes for DEL and the C1 controls, which its strings may hold raw.
Bytes text_printable_json(Arena *arena, const char *json);

// The number of the line that `at` is in, counted from 1, for any kind of line end.
int text_line_at(const char *text, const char *at);

// A place for a message, as X,Y,Z with four digits each and without round-off.
const char *text_of_place(Arena *arena, Vec3 place);

// Whatever the letter case.
bool same_word(const char *a, const char *b);
