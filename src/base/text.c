#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { REPLACEMENT_CHARACTER = 0xFFFD };

char *text_extend(Text *text, size_t size) {
    if (text->size + size >= text->capacity) {
        text->capacity = 2 * text->size + size + 1;
        text->at = memcpy(arena_take(text->arena, text->capacity, 1), text_bytes(text).at, text->size);
    }
    text->size += size;
    return text->at + text->size - size;
}

void text_add(Text *text, const char *format, ...) {
    va_list arguments, again;
    va_start(arguments, format);
    va_copy(again, arguments);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments);
    vsnprintf(text_extend(text, size), size + 1, format, again);
    va_end(again);
    va_end(arguments);
}

static char *put_utf8(char *out, unsigned code) {
    const int following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    static const unsigned leads[] = {0, 0xC0, 0xE0, 0xF0};
    *out++ = (char)(leads[following] | code >> 6 * following);
    for (int i = following - 1; i >= 0; i--) *out++ = (char)(0x80 | (code >> 6 * i & 0x3F));
    return out;
}

static Bytes from_utf16(Arena *arena, const unsigned char *in, size_t units, int high_byte) {
    char *text = NEW(arena, char, 3 * units + 1), *out = text;
    unsigned lead = 0;
    for (size_t i = 0; i < units; i++) {
        const unsigned code = (unsigned)in[2 * i + high_byte] << 8 | in[2 * i + 1 - high_byte];
        if (code >> 10 == 0x37)
            out = put_utf8(out, lead ? 0x10000 + ((lead & 0x3FF) << 10 | (code & 0x3FF)) : REPLACEMENT_CHARACTER);
        else if (code >> 10 != 0x36)
            out = put_utf8(out, code);
        lead = code >> 10 == 0x36 ? code : 0;
    }
    return (Bytes){text, (size_t)(out - text)};
}

Bytes text_decode(Arena *arena, Bytes bytes) {
    const unsigned char *b = (const unsigned char *)bytes.at;
    if (bytes.size < 4) return bytes;
    if (memcmp(b, "\xEF\xBB\xBF", 3) == 0) return (Bytes){bytes.at + 3, bytes.size - 3};
    if (b[0] == 0xFF && b[1] == 0xFE) return from_utf16(arena, b + 2, bytes.size / 2 - 1, 1);
    if (b[0] == 0xFE && b[1] == 0xFF) return from_utf16(arena, b + 2, bytes.size / 2 - 1, 0);
    if (b[0] && !b[1] && b[2] && !b[3]) return from_utf16(arena, b, bytes.size / 2, 1);
    if (!b[0] && b[1] && !b[2] && b[3]) return from_utf16(arena, b, bytes.size / 2, 0);
    return bytes;
}

// 0 if no valid sequence starts here.
static int sequence_length(const unsigned char *s) {
    const int length = s[0] < 0x80 ? 1 : s[0] < 0xC2 ? 0 : s[0] < 0xE0 ? 2 : s[0] < 0xF0 ? 3 : s[0] < 0xF5 ? 4 : 0;
    for (int i = 1; i < length; i++)
        if (s[i] >> 6 != 2) return 0;
    const bool overlong = (s[0] == 0xE0 && s[1] < 0xA0) || (s[0] == 0xF0 && s[1] < 0x90);
    const bool no_character = (s[0] == 0xED && s[1] > 0x9F) || (s[0] == 0xF4 && s[1] > 0x8F);
    return overlong || no_character ? 0 : length;
}

const char *text_as_utf8(Arena *arena, const char *text) {
    char *copy = NEW(arena, char, 2 * strlen(text) + 1), *out = copy;
    for (const unsigned char *in = (const unsigned char *)text; *in;) {
        const int length = sequence_length(in);
        if (!length) out = put_utf8(out, *in++);
        for (int i = 0; i < length; i++) *out++ = (char)*in++;
    }
    return copy;
}

static bool is_late_control(const unsigned char *s) { return s[0] == 0x7F || (s[0] == 0xC2 && s[1] >> 5 == 4); }

void text_printable(char *out, const char *text) {
    for (const unsigned char *in = (const unsigned char *)text; *in;) {
        const int length = *in < ' ' || is_late_control(in) ? 0 : sequence_length(in);
        if (!length) out += snprintf(out, PRINTABLE_GROWTH + 1, "\\x%02x", *in++);
        for (int i = 0; i < length; i++) *out++ = (char)*in++;
    }
    *out = '\0';
}

Bytes text_printable_json(Arena *arena, const char *json) {
    Text text = {.arena = arena};
    for (const unsigned char *in = (const unsigned char *)json; *in; in++) {
        if (is_late_control(in))
            text_add(&text, "\\u%04x", *in == 0x7F ? *in : *++in);
        else
            *text_extend(&text, 1) = (char)*in;
    }
    return text_bytes(&text);
}

int text_line_at(const char *text, const char *at) {
    int line = 1;
    for (; text < at; text++) line += *text == '\n' || (*text == '\r' && text[1] != '\n');
    return line;
}

bool same_word(const char *a, const char *b) { return strcasecmp(a, b) == 0; }
