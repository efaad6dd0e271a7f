// Whole files in and out. The path "-" is standard input or output. No error here names the file: callers do.
#pragma once

#include "base/run.h"
#include "base/text.h"

Status file_read(Run *run, Arena *arena, const char *path, size_t most_bytes, Bytes *bytes);

// The file appears whole or not at all, and one that is already there is untouched until then.
Status file_write(Run *run, const char *path, Bytes bytes);
// Fails as file_write would before its first byte, and leaves nothing behind.
Status file_check_writable(Run *run, const char *path);

// The last part of a path without its ending.
const char *path_stem(Arena *arena, const char *path);
// From the last dot of the last part; empty if that has none.
const char *path_ending(const char *path);
