// The frame of a libFuzzer target. The file that includes this defines `fuzz`.
#pragma once

#include "mesh/io/soup.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static Status fuzz(Run *run, Bytes bytes, Soup *soup);

// Besides what the sanitizers find: a failure must say why, and a success must give whole triangles.
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) { // NOLINT(misc-definitions-in-headers)
    Arena arena = {0}, scratch = {0};
    Run run = {.arena = &arena, .scratch = &scratch};
    Soup soup = {0};
    const Bytes bytes = {memcpy(NEW(&arena, char, size + 1), data, size), size};
    if (fuzz(&run, bytes, &soup) == STATUS_OK ? soup.corners.count % 3 != 0 : !*run.error) abort();
    arena_free(&arena);
    arena_free(&scratch);
    return 0;
}
