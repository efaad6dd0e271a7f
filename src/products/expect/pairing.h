// Which line of a report is about which input. docs/regression.md gives the rules.
#pragma once

#include "base/arena.h"

typedef struct {
    const char *path;
    const char *folder; // the start of the path, if the inputs hold all the meshes under that, in a row; else NULL
} InputPath;

enum { NO_LINE = -1, SEVERAL_LINES = -2 };

typedef enum {
    LINE_USED,
    LINE_NOT_NAMED, // no input is this part, and none need be
    LINE_LOST,      // no input is this part, though its folder was given whole
} LineUse;

typedef struct {
    int *line_of;  // for each input
    LineUse *uses; // for each line
} Pairing;

// One spelling for a path: in UTF-8, with one slash before each name, and with a dot in front if it is relative.
const char *tidy_path(Arena *arena, const char *path);

// `parts` holds the input that each line names.
Pairing pair_with_lines(Arena *arena, const InputPath *inputs, int count, const char *const *parts, int lines);
