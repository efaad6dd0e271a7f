// The names of outputs. A result that is not const is the caller's to free.
#pragma once

#include <stdbool.h>

// Whether the path stands for standard input or output.
bool is_stream(const char *path);
// What messages call an input.
const char *input_name(const char *path);

// What follows the last slash.
const char *path_name(const char *path);
// The dot that begins the ending, or else the end of the path.
const char *path_dot(const char *path);
char *path_with_ending(const char *path, const char *ending);
char *path_within(const char *folder, const char *name);

bool is_pattern(const char *path);
// Puts the input's name, without folder and ending, in place of each `{}`.
char *path_from_pattern(const char *pattern, const char *input);
// What glob takes to find the files that fit it.
char *wildcard_from_pattern(const char *pattern);

// Where a chain of symbolic links ends, whether or not a file is there.
char *path_behind_links(const char *path);
// The relative path that leads from the folder of one file to another file. NULL unless that is a regular file.
char *path_between(const char *from, const char *to);
