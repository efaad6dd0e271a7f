// A program, a shared object or a text whose bytes the library holds. It is static, so it has no folder to look for
// files in.
#pragma once

#include <stdbool.h>

// As src/install/image.c.in lays it out.
typedef struct {
    int size;
    char bytes[];
} Image;

typedef struct {
    int descriptor;
    char path[sizeof "/proc/self/fd/2147483647"];
} ImageFile;

// Makes a file in memory of it, which the caller closes. False, with errno set, if that fails.
bool image_open(const Image *image, const char *name, ImageFile *file);
