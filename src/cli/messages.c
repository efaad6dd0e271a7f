#include "messages.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

M2bStatus complain(M2bStatus status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("mesh2brep: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return status;
}

void *needed(void *allocated) {
    if (!allocated) exit((int)complain(M2B_ERROR, "out of memory"));
    return allocated;
}

void append(char **text, const char *more, size_t length) {
    const size_t used = *text ? strlen(*text) : 0;
    *text = needed(realloc(*text, used + length + 1));
    memcpy(*text + used, more, length);
    (*text)[used + length] = '\0';
}
