// A program, a shared object or a text whose bytes the library holds. It is static, so it has no folder to look for
// files in.
#pragma once

// As src/install/image.c.in lays it out.
typedef struct {
    int size;
    char bytes[];
} Image;
