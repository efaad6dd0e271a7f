// cmocka, with an empty working folder and fresh memory for each test.
#pragma once

#include "base/run.h"
#include "base/text.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

// Defines a test. The tests of a file run in the order in which they are written.
#define TEST(name)                                                                       \
    static void name(void **state);                                                      \
    __attribute__((constructor)) static void add_##name(void) { add_test(#name, name); } \
    static void name(void **state __attribute__((unused)))

void add_test(const char *name, CMUnitTestFunction test);

// Both are emptied after each test.
Run *test_run(void);
Arena *test_arena(void);

#define FORMAT(...) arena_format(test_arena(), __VA_ARGS__)
#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

#define assert_near(actual, expected, slack) check_near(actual, expected, slack, #actual, __FILE__, __LINE__)
#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)

void check_near(double actual, double expected, double slack, const char *what, const char *file, int line);
void check_contains(const char *text, const char *part, const char *file, int line);

Bytes bytes_of(const char *text);
int occurrences(const char *text, const char *part);
// A copy with `to` in place of each `from`.
const char *replaced(const char *text, const char *from, const char *to);

// Gives the path back.
const char *save(const char *path, Bytes bytes);
Bytes load(const char *path);
bool exists(const char *path);
bool same_bytes(Bytes a, Bytes b);
// Of a file in the repository.
const char *source_path(const char *path);
