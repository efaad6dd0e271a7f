#include "messages.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void say_after(const char *lead, const char *format, va_list arguments) {
    char *line = NULL;
    char *printable = needed(vasprintf(&line, format, arguments) < 0 ? NULL : m2b_printable(line));
    fprintf(stderr, "%s%s\n", lead, printable);
    fflush(stderr); // Windows does not buffer by lines
    free(printable);
    free(line);
}

void say(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say_after("", format, arguments);
    va_end(arguments);
}

void say_lines(const char *lines) {
    while (*lines) {
        const int length = (int)strcspn(lines, "\n");
        say("%.*s", length, lines);
        lines += length + (lines[length] == '\n');
    }
}

M2bStatus complain(M2bStatus status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say_after("mesh2brep: ", format, arguments);
    va_end(arguments);
    return status;
}

void *needed(void *allocated) {
    if (allocated) return allocated;
    fputs("mesh2brep: out of memory\n", stderr);
    exit(M2B_ERROR);
}

const char *needed_text(const char *text) {
    if (!*text) needed(NULL);
    return text;
}

char *copy_of(const char *text, size_t length) {
    char *copy = NULL;
    append(&copy, text, length);
    return copy;
}

void append(char **text, const char *more, size_t length) {
    const size_t used = *text ? strlen(*text) : 0;
    *text = needed(realloc(*text, used + length + 1));
    memcpy(*text + used, more, length);
    (*text)[used + length] = '\0';
}
