// The built program, as a user's shell runs it.
#pragma once

#include "support/conversion.h"

typedef struct {
    int code; // 128 and the signal's number if one ended it
    const char *out, *err;
} Ran;

// Runs a line of sh in the test's folder, with `mesh2brep` on the PATH and nothing on standard input.
Ran shell(const char *line);

// Fails the test unless the line exits with this code.
#define expect_exit(code, line) check_exit(code, line, __FILE__, __LINE__)
Ran check_exit(int code, const char *line, const char *file, int at);

// Saves a plate of 30 x 20 x 10 with a hole of radius 4 through it.
void save_plate(const char *path);
// The names in the test's folder, hidden ones too, sorted and each followed by a space.
const char *listing(void);
int count_lines(const char *text);
