#include "mesh/io/objects.h"

#include <string.h>
#include <strings.h>

enum { LONGEST_NAME = 200 }; // bytes

static bool says_nothing(const char *name) {
    static const char *const words[] = {"", "ascii", "default", "mesh", "OpenSCAD_Model", "vcg", "(null)"};
    static const char *const openings[] = {"Exported from ", "Created by ", "Visualization Toolkit"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        if (same_word(name, words[i])) return true;
    for (size_t i = 0; i < sizeof openings / sizeof *openings; i++)
        if (strncasecmp(name, openings[i], strlen(openings[i])) == 0) return true;
    return false;
}

static const char *tidied(Arena *arena, Bytes name) {
    for (; name.size && (unsigned char)*name.at <= ' '; name.size--) name.at++;
    if (name.size > LONGEST_NAME) {
        name.size = LONGEST_NAME;
        while (name.size && (name.at[name.size] & 0xC0) == 0x80) name.size--; // not inside a character
    }
    while (name.size && (unsigned char)name.at[name.size - 1] <= ' ') name.size--;
    return text_as_utf8(arena, arena_format(arena, "%.*s", (int)name.size, name.at));
}

void soup_begin_object(Arena *arena, Soup *soup, Bytes name) {
    const char *text = tidied(arena, name);
    const int first = soup->corners.count / 3;
    if (soup->objects.count && soup->objects.at[soup->objects.count - 1].first == first) soup->objects.count--;
    if (soup->apart) soup->first_shared = soup->points.count;
    PUSH(arena, soup->objects, (SoupObject){.name = says_nothing(text) ? NULL : text, .first = first});
}
