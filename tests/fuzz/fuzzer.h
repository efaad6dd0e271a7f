// The frame of a libFuzzer target. The file that includes this defines `fuzz`.
#pragma once

#include "mesh/io/soup.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void fuzz(Run *run, Bytes bytes);

// For what must hold besides all that the sanitizers check.
#define REQUIRE(condition) ((condition) ? (void)0 : (fputs("untrue: " #condition "\n", stderr), abort()))

// A failure must say why.
static inline bool succeeds(Run *run, Status status) {
    REQUIRE(status == STATUS_OK || *run->error);
    *run->error = '\0';
    return status == STATUS_OK;
}

// A success must give whole triangles.
static inline bool gives_soup(Run *run, Status status, const Soup *soup) {
    if (!succeeds(run, status)) return false;
    REQUIRE(soup->corners.count % 3 == 0);
    EACH (corner, soup->corners) REQUIRE(*corner >= 0 && *corner < soup->points.count);
    return true;
}

// The path of a file that holds the bytes until the next call.
static inline const char *as_file(Arena *arena, Bytes bytes) {
    static FILE *file;
    if (!file) file = tmpfile();
    REQUIRE(file && pwrite(fileno(file), bytes.at, bytes.size, 0) == (ssize_t)bytes.size);
    REQUIRE(ftruncate(fileno(file), (off_t)bytes.size) == 0);
    return arena_format(arena, "/dev/fd/%d", fileno(file));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) { // NOLINT(misc-definitions-in-headers)
    Arena arena = {0}, scratch = {0};
    fuzz(&(Run){.arena = &arena, .scratch = &scratch}, (Bytes){memcpy(NEW(&arena, char, size + 1), data, size), size});
    arena_free(&arena);
    arena_free(&scratch);
    return 0;
}
