// The names of outputs. A result that is not const is the caller's to free.
#pragma once

#include "base/platform.h"

// Whether the path stands for standard input or output.
bool is_stream(const char *path);
// What messages call an input.
const char *input_name(const char *path);

bool is_folder(const char *path);
bool is_regular_file(const char *path);

// The folder that holds a file.
char *path_folder(const char *path);
// The dot that begins the ending, or else the end of the path.
const char *path_dot(const char *path);
char *path_with_ending(const char *path, const char *ending);
char *path_within(const char *folder, const char *name);

#define PLACEHOLDER "{}"
bool is_pattern(const char *path);
// Puts the input's name, without folder and ending, in place of each `{}`.
char *path_from_pattern(const char *pattern, const char *input);
// Puts the first bytes of a name there.
char *pattern_filled(const char *pattern, const char *name, size_t length);

// The relative path that leads from the folder of one file to another file. NULL unless that is a regular file.
char *path_between(const char *from, const char *to);
