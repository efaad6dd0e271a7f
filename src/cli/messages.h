// Standard error, and memory that the program cannot do without.
#pragma once

#include "mesh2brep.h"

#include <stddef.h>

// Text from a file or a file's name reaches standard error through these alone, which escape its control characters.
// One line.
void say(const char *format, ...) __attribute__((format(__printf__, 1, 2)));
// Lines that each have their end.
void say_lines(const char *lines);
// One line, after the program's name. Gives `status` back.
M2bStatus complain(M2bStatus status, const char *format, ...) __attribute__((format(__printf__, 2, 3)));

// Gives back what was allocated. If that is NULL, the process ends with a message and exit code 1.
void *needed(void *allocated) __attribute__((returns_nonnull));
// The same for a text of the library, which is empty then.
const char *needed_text(const char *text);

// Adds `length` bytes to an allocated text, or to NULL.
void append(char **text, const char *more, size_t length);
// Of the first bytes of a text.
char *copy_of(const char *text, size_t length);
