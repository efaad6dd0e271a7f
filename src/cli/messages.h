// Standard error, and memory that the program cannot do without.
#pragma once

#include "mesh2brep.h"

#include <stddef.h>

// One line on standard error, after the program's name. Gives `status` back.
M2bStatus complain(M2bStatus status, const char *format, ...) __attribute__((format(printf, 2, 3)));

// Gives back what was allocated. If that is NULL, the process ends as it does in the library.
void *needed(void *allocated) __attribute__((returns_nonnull));

// Adds `length` bytes to an allocated text, or to NULL.
void append(char **text, const char *more, size_t length);
