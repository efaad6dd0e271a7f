#include "convert/output/seal.h"

#include "exchange/step/step.h"

#include <stdio.h>
#include <string.h>
#include <zlib.h>

// The digits are the CRC-32 of all the other bytes of the file.
#define LEAD ", checksum "
#define MARK "mesh2brep" LEAD
#define BLANK "00000000"

enum { DIGITS = sizeof BLANK - 1 };

// Users' names may hold the mark too. They come before the seal in JSON, and after it elsewhere.
static const char *find_digits(Bytes file) {
    const char *mark = strstr(file.at, MARK);
    for (const char *later; mark && file.at[0] == '{' && (later = strstr(mark + 1, MARK));) mark = later;
    return mark && strnlen(mark + strlen(MARK), DIGITS) == DIGITS ? mark + strlen(MARK) : NULL;
}

static void sum_up(Bytes file, const char *digits, char sum[DIGITS + 1]) {
    const size_t before = (size_t)(digits - file.at);
    const uLong head = crc32_z(0, (const Bytef *)file.at, before);
    const uLong all = crc32_z(head, (const Bytef *)digits + DIGITS, file.size - before - DIGITS);
    snprintf(sum, DIGITS + 1, "%08x", (unsigned)all);
}

// A copy with `text` in place of `covered` bytes from `at` on, and with the right digits.
static Bytes stamped(Arena *arena, Bytes file, const char *at, size_t covered, const char *text) {
    const size_t before = (size_t)(at - file.at), size = file.size - covered + strlen(text);
    char *copy = memcpy(NEW(arena, char, size + 1), file.at, before);
    const size_t length = strlen(text);
    memcpy(copy + before, text, length + 1);
    memcpy(copy + before + length, at + covered, file.size - before - covered);
    const Bytes sealed = {copy, size};
    const char *digits = find_digits(sealed);
    if (!digits) return sealed;
    char sum[DIGITS + 1];
    sum_up(sealed, digits, sum);
    memcpy(copy + (digits - copy), sum, DIGITS);
    return sealed;
}

static const char *after(Bytes file, const char *text) { return strstr(file.at, text) + strlen(text); }

static Bytes with_last_key(Arena *arena, Bytes file) {
    const char *end = strrchr(file.at, '}');
    return end[-1] == '\n' ? stamped(arena, file, end - 1, 0, ",\n\t\"written_by\":\t\"" MARK BLANK "\"")
                           : stamped(arena, file, end, 0, ",\"written_by\":\"" MARK BLANK "\"");
}

Bytes seal_added(Arena *arena, Bytes file, SealPlace place) {
    static const char whole[] = FILE_SIGNATURE LEAD BLANK;
    switch (place) {
    case SEAL_SIGNED: return stamped(arena, file, after(file, FILE_SIGNATURE), 0, LEAD BLANK);
    case SEAL_IGES: return stamped(arena, file, after(file, FILE_SIGNATURE), strlen(LEAD BLANK), LEAD BLANK);
    case SEAL_HTML: return stamped(arena, file, after(file, ">"), 0, arena_format(arena, "\n<!-- %s -->", whole));
    case SEAL_STL: return stamped(arena, file, file.at, strlen(whole), whole);
    default: return with_last_key(arena, file);
    }
}

Bytes seal_extended(Arena *arena, Bytes lines) { return stamped(arena, lines, lines.at, 0, ""); }

SealState seal_state(Bytes file) {
    const char *digits = find_digits(file);
    if (!digits) return SEAL_ABSENT;
    char sum[DIGITS + 1];
    sum_up(file, digits, sum);
    return memcmp(sum, digits, DIGITS) == 0 ? SEAL_INTACT : SEAL_BROKEN;
}
