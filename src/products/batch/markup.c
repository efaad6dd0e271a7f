#include "products/batch/markup.h"

#include <ctype.h>
#include <string.h>

// U+FFFE and U+FFFF.
static bool is_noncharacter(const char *at) {
    return strncmp(at, "\xEF\xBF\xBE", 3) == 0 || strncmp(at, "\xEF\xBF\xBF", 3) == 0;
}

const char *markup_text(Arena *arena, const char *text) {
    char *printable = arena_take(arena, strlen(text) + 1, PRINTABLE_GROWTH);
    text_printable(printable, text);
    Text escaped = {.arena = arena};
    for (const char *at = printable; *at; at++) {
        if (is_noncharacter(at))
            text_add(&escaped, "\\xef\\xbf\\x%02x", (unsigned char)*(at += 2));
        else if (strchr("&<>\"", *at))
            text_add(&escaped, "&#%d;", *at);
        else
            *text_extend(&escaped, 1) = *at;
    }
    return text_bytes(&escaped).at;
}

const char *markup_address(Arena *arena, const char *path) {
    Text address = {.arena = arena};
    for (const unsigned char *at = (const unsigned char *)path; *at; at++)
        text_add(&address, isalnum(*at) || strchr("/.-_", *at) ? "%c" : "%%%02X", *at);
    return text_bytes(&address).at;
}
