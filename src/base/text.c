#include "base/text.h"

#include <iconv.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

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

Bytes text_decode(Arena *arena, Bytes bytes) {
    if (strncmp(bytes.at, "\xEF\xBB\xBF", 3) == 0) return (Bytes){bytes.at + 3, bytes.size - 3};
    const bool little_endian = strncmp(bytes.at, "\xFF\xFE", 2) == 0;
    if (!little_endian && strncmp(bytes.at, "\xFE\xFF", 2) != 0) return bytes;
    size_t left = bytes.size - 2, room = left / 2 * 3;
    char *text = NEW(arena, char, room + 1), *out = text, *in = (char *)bytes.at + 2;
    iconv_t decoder = iconv_open("UTF-8", little_endian ? "UTF-16LE" : "UTF-16BE");
    if ((intptr_t)decoder == -1) return bytes;
    iconv(decoder, &in, &left, &out, &room);
    iconv_close(decoder);
    return left ? bytes : (Bytes){text, (size_t)(out - text)};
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
        if (!length) {
            *out++ = (char)(0xC0 | *in >> 6);
            *out++ = (char)(0x80 | (*in++ & 0x3F));
        }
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

const char *text_of_place(Arena *arena, Vec3 place) {
    const double least = 1e-10, share = 1e-8; // in millimetres, and of the distance from the origin
    const Vec3 at = without_round_off(place, greater(least, share * norm(place)));
    return arena_format(arena, "%.4g,%.4g,%.4g", at.x, at.y, at.z);
}

bool same_word(const char *a, const char *b) { return strcasecmp(a, b) == 0; }
