// Whose work would be lost if a file were replaced.
#pragma once

#include "base/text.h"

typedef enum {
    OWNER_NONE,   // there is no file, or it is empty, a pipe or a device
    OWNER_US,     // we wrote it, and nobody has changed it
    OWNER_EDITOR, // we wrote it, and somebody has changed it
    OWNER_OTHER,
    // These look like ours but have no seal, and are spared: histories and scripts are made to be edited, and other
    // programs leave the header of an STL blank too. Only an STL that equals what we would write counts as ours.
    OWNER_OF_BARE_HISTORY, // or script
    OWNER_OF_BARE_STL,
} Owner;

// Also gives the bytes of the file, unless the owner is OWNER_NONE or OWNER_OTHER.
Owner owner_of(Arena *arena, const char *path, Bytes *file);
